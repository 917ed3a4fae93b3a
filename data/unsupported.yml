# What the product cannot do, and the nearest thing that it can.
#
# A request is recognised by the examples of `cannot__<name>` in data/messages/unsupported.yml.
requests:
  period:
    cannot: I can't plan by month, quarter or year, or say when to order.
    instead: I plan one period as a whole, so you can give me totals, or try each period as a what-if.
  contract:
    cannot: I can't weigh contract lengths, notice periods or legal terms.
    instead: If a term changes a price or a fee, tell me the new figure, or ask “what if” with it.
  trigger:
    cannot: I can't watch for something, remind you, or act when it happens later.
    instead: I can show now what it would mean, if you ask “what if …?”.
  message:
    cannot: I can't write or send messages, make calls or book meetings.
    instead: Say “export” for a file of the plan that you can send on.
  transaction:
    cannot: I can't place, track or pay orders, or reach your other systems.
    instead: Say “export” for a file of the plan's orders, or send me a file from your system.
  forecast:
    cannot: I can't forecast prices, demand or events.
    instead: Give me a range, as in “demand swings 15%”, and I will plan for all of it.
  research:
    cannot: I can't look up suppliers, markets or anything else outside this problem.
    instead: If you have a quote or a figure, tell me and I will work it in.
  negotiation:
    cannot: I can't negotiate, or advise on tactics.
    instead: I can show what a lower price would be worth, if you ask “what if” with it, or why a supplier is not used.
  logistics:
    cannot: I can't plan transport, storage or production, or move goods between your sites.
    instead: I choose who supplies what to each site, and can use a delivered price if you give me one.
  document:
    cannot: I can't write or translate documents, or make slides or PDFs.
    instead: Say “export” for a workbook and a report on the award, which you can print or copy from.
  finance:
    cannot: I can't work out tax, hedging, cash flow or your own selling prices.
    instead: Say “show cost” to see where the money goes.
  scoring:
    cannot: I can't score bids by points or percentage weights.
    instead: Put money on the difference instead, as in “give incumbents a 3% advantage”, or shut out the bids below a mark.
  freeze:
    cannot: I can't freeze part of the award as it stands, or count how much of it changes.
    instead: Say who should have that part, as in “all of it goes to” and the supplier's name, and it will stay there.
  design:
    cannot: I can't judge specifications, or let one item stand in for another.
    instead: If that changes what you need, tell me the new quantities.

# Why words that narrow a change were left out of it. The tagger learns them from data/messages/wrappers.txt.
qualifiers:
  period: I plan one period as a whole.
  condition: I can't make a change depend on what happens later.
  exception: I couldn't apply that exception.
  subset: I couldn't tell which part of the plan that covers.
  measure: That isn't a figure or a unit that I have.
  goods: This problem has no such item, so the change would cover all of them.
  comparison: I couldn't tell what figure to compare with.
