label: What a day late costs
slots: awards.terms.lateness_cost
called: [lateness cost, late penalty]
questions:
  per_day: What does each day late cost you?
echo: Each day that a customer waits beyond its due date now counts as {per_day:money} lost.
sample:
  message: every day late costs us 9,000
  act: {per_day: 9000}
  correction: no, 8,000
  corrected: {per_day: 8000}
examples:
  - "each day late costs us [2,000](per_day)"
  - "the late penalty is [$500](per_day) per day"
  - "lateness costs [€1,200](per_day) a day"
  - "set the lateness cost to [3000](per_day)"
  - "we pay [£750](per_day) for every day we are late"
  - "being late costs [5k](per_day) per day"
  - "customers fine us [400](per_day) for each day of delay"
  - "late delivery penalties run to [$10,000](per_day) daily"
  - "count each late day as [1,500](per_day)"
  - "put a cost of [250](per_day) on each day of lateness"
  - "liquidated damages are [6,000](per_day) per day late"
  - "every day of delay loses us [800](per_day)"
  - "the cost of lateness is [$900](per_day) per day"
  - "our daily penalty for late delivery is [2.5k](per_day)"
  - "we lose [12,000](per_day) for each day we deliver late"
  - "delay cost [350](per_day) per day"
  - "raise the late penalty to [7,500](per_day) per day"
  - "lateness penalty [1000](per_day)"
  - "each day past the due date costs [$4,400](per_day)"
  - "every late day is [€600](per_day) in fines"
  - "each day overdue costs us [150](per_day)"
  - "every day we're late we lose [20k](per_day)"
