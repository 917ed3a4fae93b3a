label: Remove a rule or term
slots: awards.terms.remove_term
called: [removal]
questions:
  table: {text: 'Which of these shall I remove?', choices: [limits, discounts, charges, events]}
  name: What is it called?
  measure: Which measure is it on?
sample:
  problem: packaging
  after: [{kind: charge, name: tariff, where: country=Poland, fraction: 0.25}]
  message: forget the tariff
  correction: I meant remove the freight charge
  corrected: {name: freight}
  act: {table: charges, name: tariff}
examples:
  - remove the tariff
  - forget the tariff on Brazil
  - the Taiwan tariff has been lifted
  - no more duty on Czech goods
  - take the duty off
  - scrap the freight charge
  - drop the tariffs
  - the tariff is gone
  - cancel the levy on imports
  - delete the freight on [Lyon](customer)
  - take out the carbon price
  - remove the edge for incumbents
  - no more handicap for newcomers
  - get rid of the local preference
  - remove all charges
  - without the tariff
  - "[Garrick](supplier) withdrew their rebate"
  - remove [Halden](supplier)'s rebate
  - "[Quillon](supplier)'s discount is off the table"
  - forget the [Fennick](supplier) bundle
  - ignore the rebates
  - delete all discounts
  - "[Baxley](supplier) no longer offers the volume discount"
  - take out the [Norvane](supplier) tiers
  - no rebates
  - without any discounts
  - remove the cap on [Vantec](supplier)
  - lift the cap on Italy
  - drop the limit on Korean suppliers
  - no cap on [Ibexa](supplier) any more
  - remove the local share rule
  - forget the local minimum
  - drop the CO2 limit
  - remove the emissions cap
  - lift the limit on [weight](attribute)
  - take off the [30%](other) cap
  - remove the share cap
  - get rid of the rule about [electronics](category)
  - delete the [Garrick](supplier) spend limit
  - remove the minimum for incumbents
  - remove all the share limits
  - forget the tariff risk
  - remove the Canada event
  - take out the chance of the German suppliers stopping
  - drop the risk of a tariff on Canada
  - delete all events
  - "[what if](supposes) the tariff were lifted?"
  - scrap the cap on India
  - we don't need the local rule any more
  - take the [Ashcombe](supplier) limit off
  - lose the CO2 cap
  - "[Tessaro](supplier) took the rebate back"
  - "get rid of the cap"
  - "drop the cap"
  - "lose the share limit"
  - "take the cap off"
  - "no cap after all"
  - "remove the [40%](other) limit"
  - "forget the [70/30](other) split"
  - "drop the split"
  - "we don't need the split any more"
  - "remove the dual sourcing rule"
  - "no need for dual sourcing after all"
  - "drop the two-supplier requirement"
  - "forget single sourcing"
  - "remove the one supplier per item rule"
  - "get rid of the on-time rule"
  - "get rid of both quality rules"
  - "drop the rule about audit scores"
  - "remove the certification requirement"
  - "the warranty rule can go"
  - "scrap the lead time rule"
  - "relax the rule on Europe completely"
  - "lift the restriction on overseas suppliers"
  - "take away the minimum for small businesses"
  - "remove the incumbent rule"
  - "delete the regional limit"
  - "cancel the limit on [Pune](customer)"
  - "remove the limit for [filters](item)"
  - "the cap on [Okura](supplier) no longer applies"
  - "[Ardmore](supplier) isn't capped any more"
  - "uncap [Okura](supplier)"
  - "take the freight back out"
  - "leave the freight out after all"
  - "stop counting the duty"
  - "don't count the switching cost any more"
  - "remove the surcharge"
  - "the fuel surcharge has been dropped"
  - "the tariff was cancelled"
  - "take the handling charge off"
  - "drop the penalty on late suppliers"
  - "[Norvane](supplier)'s rebate has expired"
  - "[Baxley](supplier) pulled the discount"
  - "don't count [Tessaro](supplier)'s rebate"
  - "leave out the bundle deal"
  - "the volume discount is gone"
  - "remove the strike risk"
  - "forget the port closure scenario"
  - "[what if](supposes) we dropped the cap?"
  - "[what would we save](supposes) without the dual sourcing rule?"
  - "[how much cheaper is it](supposes) without the local rule?"
  - "[suppose](supposes) the tariff goes away"
  - "the cap for [Ibexa](supplier) can come off"
  - "the restriction on [Halden](supplier) can be dropped"
  - "[Tessaro](supplier)'s ceiling may be removed"
  - "the share limit can go now"
  - "the limit on [Halden](supplier) is no longer needed"
  - "we can do without the cap on [Vantec](supplier)"
  - "we could do away with the regional rule"
  - "let's do away with the minimum for [Halden](supplier)"
  - "I no longer need the cap we set on [Norvane](supplier)"
  - "please lift the limit we placed on [Vantec](supplier)"
  - "the director has lifted the cap on [Halden](supplier)"
  - "finance removed the ceiling on [Fennick](supplier)"
  - "management says the supplier limit can go"
  - "the cap on the number of vendors isn't needed any more"
  - "delete the rule on the number of suppliers"
  - "take off the limit on how many suppliers we use"
  - "the maximum number of suppliers can be removed"
  - "forget the delivery time rule"
  - "drop the quality threshold"
  - "the local content rule no longer applies"
