# Terms that are put without their usual words: promises, all or nothing, switching, and rules on a buyer's own columns.
# The messages are model-written and model-labelled, and the names are invented.
version: "3.1"
nlu:
- intent: award_limit
  examples: |
    - we've promised [Marden](supplier) [12,000](min) [lids](item) already
    - [8,000](min) of the [hinges](item) are already committed to [Telka](supplier)
    - there's an existing commitment of [£90k](min) with [Altmark](supplier)
    - we are contracted to take [40,000](min) units from [Quarn](supplier)
    - we have a blanket order with [Telka](supplier) for [6,500](min) [cable](item)
    - [Sandor](supplier) has a take-or-pay on [25,000](min) [brackets](item)
    - I already signed for [3,000](min) [brackets](item) with [Lumen](supplier)
    - we owe [Holtec](supplier) [15,000](min) units under the old agreement
    - [Gavrin](supplier) was guaranteed [€120,000](min) of business
    - we have an open contract with [Borvex](supplier) for [900](min) [panels](item)
    - already locked in [70,000](min) of [valves](item) with [Cendra](supplier)
    - our agreement with [Telka](supplier) commits us to [2,400](min) [pumps](item)
    - [Borvex](supplier) wants all of the [sleeves](item) or nothing
    - [Gavrin](supplier) bid the [consumables](category) all or nothing
    - it's all or nothing with [Nivola](supplier) on [filters](item)
    - [Pellam](supplier) will take the whole [fasteners](category) lot or none of it
    - [Quarn](supplier) won't accept a partial award on [hinges](item)
    - [Gavrin](supplier)'s bid is all-or-nothing
    - all or nothing for [Fosmark](supplier) on the [consumables](category)
    - [Quarn](supplier) only quotes [panels](item) on an all or none basis
    - either [Elvira](supplier) gets the entire [filters](item) volume or not at all
    - [Isola](supplier) says everything or nothing at [Tulsa](customer)
    - no partial awards for [Cendra](supplier), they want the full [textiles](category)
    - [Jorvik](supplier) insists on all or nothing
    - the backup supplier needs no less than [15%](min)
    - whoever comes second must have [30%](min) or more
    - give the secondary source a minimum of [a fifth](min)
    - the runner-up should get [20%](min) at least on [cable](item)
    - the smaller supplier gets at least [a third](min)
    - second vendor no lower than [10%](min) of the volume
    - bring [warranty](attribute) down by [15%](max)
    - I want [5%](max) less [shelf life](attribute) than this plan
    - lower our spend with [Marden](supplier) by [a quarter](max)
    - reduce the volume from [Indian](group) suppliers by [30%](max)
    - trim [Jorvik](supplier)'s award by [50k](max)
    - raise the spend with [Indian](group) firms by [10%](min)
    - give [Elvira](supplier) [20%](min) more volume
    - [fill rate](attribute) needs to fall by [8%](max)
    - [valves](item) must come with a [2](min) year [credit rating](attribute)
    - [panels](item) need an [fill rate](attribute) of [18 months](min)
    - we require [60 days](min) [payment terms](attribute)
    - [purity](attribute) of [30 days](min) minimum
    - [purity](attribute) of at least [60 days](min)
    - [payment terms](attribute) has to be [75](min) or higher
    - [payment terms](attribute) no worse than [90](min)
    - [payment terms](attribute) [60 days](min) or longer
    - every bidder must offer [warranty](attribute) of [90 days](min)
    - we need a [5](min) year [fill rate](attribute) on the [plastics](category)
    - minimum [quality score](attribute) [70](min)
    - [payment terms](attribute) can't be shorter than [12 months](min)
    - [cartons](item) [70%](value) [Nivola](supplier), [30%](value) [Borvex](supplier)
    - [panels](item): [55%](value) [Holtec](supplier)
    - [Altmark](supplier) [65%](value) of the [lids](item)
    - [plastics](category) [80%](value) to [Gavrin](supplier)
    - [25%](value) [Quarn](supplier) on [pumps](item)
    - [cartons](item) [60/40](value) [Telka](supplier) / [Gavrin](supplier)
    - [cable](item) [80/20](value) [Rosvik](supplier) and [Isola](supplier)
    - [fasteners](category) [50/50](value) [Fosmark](supplier) / [Holtec](supplier)
    - nobody gets less than [30k](min)
    - don't award anybody under [£20,000](min)
    - never give a supplier less than [75k](min)
    - bring [local](group) down to [15%](max)
    - get [regional](group) suppliers down to [a fifth](max) [by the end of next year](period)
    - reduce [Elvira](supplier) to [25%](max) [by 2028](period)
    - cut [Turkish](group) sourcing to [5%](max) [within two years](period)
    - grow [Turkish](group) to [40%](min) [by next summer](period)
    - no contractor may hold more than [3](max) sites
    - [Holtec](supplier) can have [4](max) sites at most
    - [Sandor](supplier) won't sign for less than [$80,000](min)
    - [Elvira](supplier) needs [£150k](min) of business or they'll walk
    - [Fosmark](supplier) isn't interested below [€40k](min)
    - [Gavrin](supplier) will pull out unless they get [200k](min)
- intent: capacity
  examples: |
    - [Pellam](supplier) can't do more than [7,000](value) of the [filters](item)
    - [Ostrem](supplier) cannot go beyond [90,000](value) of [pumps](item)
    - [Lumen](supplier) can't make more than [1,200](value) of the [cartons](item)
    - [Sandor](supplier) and [Fosmark](supplier) can each manage [5,000](value) [sleeves](item) at most
    - [Sandor](supplier) and [Elvira](supplier) can both do [800](value) [lids](item) max
    - [Lumen](supplier) is limited to [14,000](value) on [sleeves](item)
    - [Elvira](supplier) tops out at [2,500](value) for the [plastics](category)
    - [Nivola](supplier) can only ship [600](value) to [Ghent](customer)
    - [Marden](supplier) can cover [12,000](value) hours a year
    - [Cendra](supplier) has only [4,500](value) hours available
    - [Altmark](supplier) can staff no more than [20,000](value) hours
    - they can only do [3,500](value) of it
    - [Gavrin](supplier)'s quote is good for up to [60,000](value) [cartons](item)
- intent: require
  examples: |
    - every bidder should get a piece
    - all suppliers must win something
    - make sure everyone gets some business
    - nobody should go home empty-handed, all the suppliers get an order
    - give each vendor at least a little
    - I want all the bidders to get some work
    - each supplier has to be awarded something
    - keep all suppliers in the award
    - everybody gets a slice of the [filters](item)
    - spread it so that every supplier has some volume
    - use all the suppliers
    - all vendors need to get something on [fasteners](category)
    - [Rosvik](supplier) should hold on to [as much as they had last year](comparison)
    - [Telka](supplier) keeps [at least what they supply today](comparison)
    - [Isola](supplier) must get [no less than before](comparison)
- intent: fixed_cost
  examples: |
    - changing supplier costs about [3,000](value) each time
    - each switch of vendor costs us [£7,500](value)
    - any new supplier costs [10k](value) to onboard
    - it takes [€2,500](value) to approve each new vendor
    - qualifying a new supplier runs to [$8,000](value)
    - allow [6k](value) for every new supplier we bring on
    - there's a switching cost of [5,000](value) per supplier
    - moving to a different supplier costs [12k](value) in trials
    - count [1,500](value) per new vendor for audits
    - a change of contractor costs [2,000](value) per site
    - switching costs [900](value) for each site that changes hands
    - [Cendra](supplier) have dropped their [3,500](old) onboarding fee
    - [Borvex](supplier) scrapped the [£900](old) admin fee
- intent: charge
  examples: |
    - [Isola](supplier)'s quote doesn't include shipping, add [6%](up)
    - [Sandor](supplier)'s price is without freight, so put [5%](up) on
    - [Lumen](supplier)'s bid leaves out duty of [4%](up)
    - [Altmark](supplier)'s prices exclude [20%](up) VAT
    - [Kestra](supplier) quoted ex works, add [0.30](up) a unit for transport
    - [Elvira](supplier) didn't include delivery, that's another [3%](up)
    - freight isn't included for [Lumen](supplier), allow [7%](up)
    - [Borvex](supplier)'s offer is before customs, which is [9%](up)
- intent: relative_price
  examples: |
    - [Isola](supplier) remains [3](up) dearer than the [Turkish](group) one
    - [Gavrin](supplier) stays [10%](up) above [Pellam](supplier)
    - [Holtec](supplier) is always [0.40](down) cheaper than the [Turkish](group) supplier
    - [Cendra](supplier) will keep [15](down) below [Isola](supplier)
    - [Isola](supplier) stays [8](up) more expensive than [Borvex](supplier)
- intent: demand
  examples: |
    - it's [1](value) per site
    - quantity should be [1](value) for each site
    - each site needs just [1](value)
    - every location takes [2](value)
    - we need [1](value) of each item
    - [500](value) at each plant
    - each site wants [40](value) [resin](item)
    - the quantity is [12](value) per location
    - make it [1](value) for every site
    - [zero](value) out [Ghent](customer)
    - [zero](value) out the [sleeves](item) volume at [Tulsa](customer)
    - [Dayton](customer) has scaled back its orders by [12%](down)
    - on top of what they ordered, [Dayton](customer) needs [300](up) [lids](item)
- intent: only
  examples: |
    - [Graz](customer) from [Quarn](supplier)
    - [Turin](customer) has to stay with [Dunlow](supplier)
    - [Ghent](customer) stays with [Sandor](supplier)
    - [cable](item) from [Nivola](supplier)
    - keep [Turin](customer) with [Nivola](supplier)
    - leave the [cable](item) with [Nivola](supplier)
    - [Quarn](supplier) has to supply [Dayton](customer)'s [pumps](item)
    - [Porto](customer) remains with [Pellam](supplier) whatever happens
- intent: exclude
  examples: |
    - [Gavrin](supplier) withdrew their bid on [pumps](item)
    - [Dunlow](supplier) has pulled its quote for the [fasteners](category)
    - [Holtec](supplier) retracted their offer on [cable](item)
    - [Nivola](supplier) no longer bids on [panels](item)
    - quality won't sign off anyone [with a score below 70](group)
- intent: cost
  examples: |
    - [Jorvik](supplier) [Turin](customer) [72k](value)
    - [Dunlow](supplier) [Graz](customer) [£54,000](value)
    - [Fosmark](supplier) for [Graz](customer) is now [118k](value)
    - raise [Sandor](supplier) by [4%](up)
    - lower [Dunlow](supplier) by [6%](down)
    - put [Ostrem](supplier) up by [2%](up)
    - all suppliers but [Quarn](supplier) agreed to [3%](down) off
    - [Sandor](supplier) has agreed to a [5%](down) reduction
    - [Sandor](supplier) came down to [4.10](value)
- intent: award_limit
  examples: |
    - awards under [25k](min) aren't worth the paperwork
    - orders below [€15,000](min) per vendor make no sense
    - there is no point in a contract of less than [$40,000](min)
    - anything under [10k](min) with one supplier is too small, avoid that
    - it isn't worth onboarding a vendor for under [60k](min)
    - a supplier with less than [5%](min) is more trouble than it's worth
    - avoid tiny awards below [£8,000](min)
    - little sense in signing anyone for under [100k](min), make that the floor
    - we won't pay more than [£4.20](max) for [resin](item)
    - don't pay over [18](max) a unit for [yarn](item)
    - [pumps](item) must not cost more than [€0.90](max) each
    - our ceiling price for [panels](item) is [$310](max)
    - throw out any [sleeves](item) bid above [7.50](max)
    - I can't justify paying above [$55](max) a piece for [brackets](item)
    - max price for [resin](item) is [12.40](max)
    - reject quotes over [£2,100](max) on [hinges](item)
    - no [lids](item) dearer than [3.30](max)
    - [Borvex](supplier) will take the two [electricals](category) together or not at all
    - [Sandor](supplier): "We cannot accept an award below [$90,000](min)."
    - put [Kestra](supplier) down for exactly [250](value) [valves](item)
    - hold [Pellam](supplier) to at most [9,000](max) units
    - [warranty](attribute) over [2.5](max) is not acceptable
    - [fill rate](attribute) must go down [12%](max)
    - [resin](item) please split [70 to 30](value) between [Borvex](supplier) and [Fosmark](supplier)
    - [Kestra](supplier) max [35%](max) of the [brackets](item)
- intent: price_break
  examples: |
    - [Sandor](supplier) [valves](item): [1](other) to [99](high) at [12.00](value), [100](threshold) to [499](high) at [11.40](value), [500](threshold) and up [10.90](value)
    - [Altmark](supplier) price list for [sleeves](item): up to [250](high) units [$48](value), [251](threshold) or more [$44](value)
    - [Nivola](supplier)'s [filters](item) is [2.10](value) for the first [1,000](threshold) and [1.95](value) after that
    - [Marden](supplier) charges [€9](value) on the first [5,000](threshold) [filters](item), then [€8.20](value)
    - [Telka](supplier) [panels](item) [6.40](value) first [2000](threshold) then [5.90](value)
    - the first [400](threshold) [filters](item) from [Fosmark](supplier) cost [$720](value), each further one [$680](value)
- intent: discount
  examples: |
    - [Rosvik](supplier) takes [3%](fraction) off both [cable](item) and [resin](item) so long as they get the pair
    - [Ostrem](supplier): "Award us the [hinges](item) and the [pumps](item) and we will give [2%](fraction) on both."
    - [Marden](supplier) offers a one-time credit of [$6,000](amount) once spend reaches [$250,000](threshold)
- intent: only
  examples: |
    - [Ostrem](supplier) may supply [consumables](category) only
    - [Marden](supplier) can only have the [pumps](item), nothing else
    - limit [Pellam](supplier) to the [plastics](category)
    - restrict [Kestra](supplier) to [resin](item) and [yarn](item)
    - [Lumen](supplier) is allowed on [hinges](item) only
    - try [Rosvik](supplier) on the [plastics](category) only and nothing more
    - [Rosvik](supplier) should only be considered for [valves](item)
    - move the [resin](item) over to [Telka](supplier)
- intent: fixed_cost
  examples: |
    - ignore the fixed costs
    - leave out all the setup fees
    - disregard onboarding costs for every supplier
    - forget about the fixed fees, another budget pays them
    - set all fixed costs to [0](value)
    - run it without any fixed costs
- intent: baseline
  examples: |
    - last yr's price on [cable](item) was [3.90](value)
    - correct last year's price for [resin](item) to [$64](value)
    - last year's rate for [lids](item) was really [€118](value)
    - finance amended the prior year price of [filters](item) to [7.25](value)
    - the LY price for [cable](item) should be [0.88](value)
- intent: demand
  examples: |
    - move [200](value) [resin](item) from [Turin](customer) to [Ghent](customer)
    - shift [50](value) of [Derby](customer)'s [sleeves](item) to [Dayton](customer) instead
    - [80](value) of the [valves](item) for [Ghent](customer) should go to [Graz](customer) instead
    - transfer [1,000](value) [brackets](item) of demand from [Malmo](customer) to [Turin](customer)
    - [sleeves](item) up [15%](up) at all sites
    - [yarn](item) down [10%](down) all plants
    - add [4%](up) to the [resin](item) quantity for breakage
- intent: add_site
  examples: |
    - a new site in [Aarhus](new_supplier) opens and needs [120](quantity) [pumps](item)
    - the new [Leon](new_supplier) office will need [45](quantity) [filters](item)
- intent: limit__lead_time
  examples: |
    - [average](measure) lead time under [12 days](max)
    - keep the [mean](measure) delivery time below [3 weeks](max)
- intent: limit__suppliers
  examples: |
    - I want [two](min) suppliers on every item
    - [would it cost much more to](supposes) have [two](min) vendors on each line?
    - let's have [two](min) sources for each part
    - [yarn](item) and [hinges](item) should go to [one](max) vendor
- intent: either_or
  examples: |
    - either [Kestra](supplier) or [Ostrem](supplier), both together is too risky
    - we can have [Sandor](supplier) or [Pellam](supplier), but the two together would be too much
- intent: baseline
  examples: |
    - last year we spent [£640,000](value) on this basket
    - the same order cost us [$1.2m](value) last year
    - we paid [€310k](value) in total for all of this last time
    - last year's total was [815k](value)
    - the current contract costs [2.4m](value) for the same volumes
    - our spend on [consumables](category) last year was [90,000](value)
    - the baseline is [£450k](value) in all
- intent: only
  examples: |
    - [Nivola](supplier) owns the drawing for [valves](item) so that one has to stay with them
    - the [resin](item) must remain with [Rosvik](supplier), they hold the tooling
- intent: award_limit
  examples: |
    - [Borvex](supplier) [70%](value) and [Elvira](supplier) [30%](value) on [resin](item)
    - [Fosmark](supplier) [45%](value), [Nivola](supplier) [55%](value) for the [consumables](category)
    - [80/20](value) on [cable](item) with [Sandor](supplier) as the main supplier
    - [Holtec](supplier) gets either nothing or at least [£50k](min)
    - give [Quarn](supplier) nothing or a minimum of [2,000](min) [lids](item)
    - [Lumen](supplier) can only cover [a third](max) of the [brackets](item)
    - [Jorvik](supplier) can supply no more than [40%](max) of our volume
    - [payment terms](attribute) [45 days](min) or more for the [textiles](category)
    - move [10%](value) of the [resin](item) from [Dunlow](supplier) to [Borvex](supplier)
- intent: cost
  examples: |
    - [Elvira](supplier) [41](value), was [44](old), on the [pumps](item)
    - [Holtec](supplier) [0.62](value) (was [0.70](old)) for [brackets](item)
    - [Gavrin](supplier)'s quote for [2,000](other) [lids](item) is [$9,400](value)
- intent: event
  examples: |
    - [15%](probability) chance [Gavrin](supplier) is [20%](up) dearer
- intent: award_limit
  examples: |
    - [Cendra](supplier) and [Ostrem](supplier) together must be over [40%](min)
    - [Turkish](group) suppliers should be above [a third](min) of spend
    - [Telka](supplier) has to stay above [15%](min)
    - [Telka](supplier) plus [Quarn](supplier) need to get more than [half](min)
- intent: exclude
  examples: |
    - [Gavrin](supplier) can do everything except the [filters](item)
    - [Dunlow](supplier) can supply all of it but the [consumables](category)
    - [Cendra](supplier) is fine but not for the [electricals](category)
    - not [Altmark](supplier) for [valves](item)
- intent: award_limit
  examples: |
    - [Borvex](supplier) [15](min)-[35%](max)
    - [Lumen](supplier) [10](min) to [25%](max)
    - [Borvex](supplier) gets the first [3,000](min) [sleeves](item)
    - give [Dunlow](supplier) [4,000](value) [resin](item)
    - [Turin](customer)'s budget is [350k](max)
    - nobody under [5%](min) or over [45%](max)
- intent: no_change
  examples: |
    - [Malmo](customer) flat
    - [valves](item) unchanged
    - [Holtec](supplier) is holding its [sleeves](item) price
- intent: discount
  examples: |
    - [Ostrem](supplier)'s rebate threshold is now [120k](threshold)
- intent: cost
  examples: |
    - all the [local](group) suppliers give [3%](down)
    - [Cendra](supplier) gives us [5%](down) on everything
- intent: priority
  examples: |
    - get [lead time](more_lead_time) down as far as you can, [cost](less_cost) is secondary
    - [price](less_cost) is secondary to [reputation](more_reputation)
    - [cost](less_cost) takes a back seat to [speed](more_lead_time)
    - [reputation](less_reputation) comes second to [price](more_cost) now
    - I want the [fastest](more_lead_time) delivery whatever the [cost](less_cost)
- intent: limit__suppliers
  examples: |
    - I can't have all the [resin](item) with [one](min) supplier
    - we don't want to be on just [one](min) vendor for [textiles](category)
- intent: fixed_cost
  examples: |
    - add [500](up) for every supplier we appoint
    - count [£1,200](up) of admin for each vendor used
- intent: remove_item
  examples: |
    - [filters](item) isn't being tendered this time
    - [filters](item) is not part of the tender any more
- intent: cannot__contract
  examples: |
    - leave [10%](other) of the [filters](item) unawarded and buy it on the spot market
- intent: require
  examples: |
    - [Pellam](supplier) in
    - [Fosmark](supplier) is in
    - [Altmark](supplier) stays in
    - and [Lumen](supplier) in
- intent: capacity
  examples: |
    - the flood cost [Gavrin](supplier) [a third](down) of its capacity
    - a breakdown has cost [Lumen](supplier) [a quarter](down) of their output
    - [Altmark](supplier) couldn't do more then [15k](value) units
    - the strike takes [a tenth](down) of [Fosmark](supplier)'s capacity with it
- intent: demand
  examples: |
    - a recession takes [a quarter](down) of our [yarn](item) demand with it
    - [Malmo](customer) doesn't use [yarn](item) any more
    - [Ghent](customer) needs no [panels](item) this time
    - move [300](value) [resin](item) from [Tulsa](customer) over to [Porto](customer)
    - move [1,200](value) of the [valves](item) order from [Derby](customer) to [Dayton](customer)
- intent: limit__suppliers
  examples: |
    - I want the [hinges](item), [pumps](item) and [filters](item) from [one](max) supplier
    - all the [electricals](category) ([sleeves](item), [yarn](item), [resin](item)) from the same vendor
    - [one](max) [Indian](group) supplier only
- intent: exclude
  examples: |
    - [Dunlow](supplier) has backed out
    - in case [Gavrin](supplier) pulls out of the deal, [where does that leave us](supposes)
    - [Altmark](supplier) not for [consumables](category)
