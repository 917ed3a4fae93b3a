label: A charge on top of the price
slots: awards.charges.charge
called: [charge, tariff, duty, freight]
questions:
  fraction: What percentage of the price is it?
  per_unit: How much is it per unit?
  name: What is the charge called?
  counts: {text: 'Is it a cost that you pay, or does it only steer the choice?', choices: [cost, choice]}
  once: What is paid once for each item?
  times: What is that figure multiplied by?
sample:
  problem: packaging
  message: there is a 25% tariff on everything from Poland
  correction: no, 20%
  corrected: {fraction: 0.2}
  act: {name: tariff, where: country=Poland, fraction: 0.25}
  binds: true
examples:
  - "[20%](up) tariff on Turkey"
  - there's a [15%](up) duty on imports from Turkey
  - add a [10%](up) tariff to everything Turkish
  - put [35%](up) on all goods from Italy
  - Turkish goods now carry a [25%](up) tariff
  - Brazil is hit with [12%](up) anti-dumping duty
  - import duty of [6.5%](up) applies to India and Brazil
  - customs charges [4%](up) on anything from outside the EU
  - tariffs on India go to [50%](up)
  - the China tariff rises from [10%](old) to [30%](up)
  - the tariff is now [18%](up)
  - make the duty [8%](up)
  - we pay [7%](up) duty on Italian [fasteners](category)
  - "[9%](up) tariff on [textiles](category) from Turkey"
  - "[pumps](item) from Taiwan attracts [11%](up) duty"
  - all imports face a [10%](up) levy
  - non-local suppliers incur [3%](up) customs
  - a [5%](up) border tax for overseas vendors
  - slap [30%](up) on the German suppliers as a tariff
  - factor in [14%](up) duty for China
  - "new tariff: Canada [40%](up)"
  - tariff China [22%](up)
  - include a [2%](up) duty on everything
  - duty on [electronics](category) is [6%](up)
  - the government announced a [25%](up) tariff on Chinese products
  - Section 301 adds [7.5%](up) to anything made in Brazil
  - "[10%](up) tariff on everyone except [Vantec](supplier)"
  - "[8%](up) duty on China, except for [yarn](item)"
  - apply a [12%](up) tariff to [Norvane](supplier) and [Harlow Mills](supplier)
  - freight from Mexico is [0.04](up) per unit
  - add [€0.02](up) a unit freight for everything going to [Lyon](customer)
  - shipping to [Turin](customer) costs [0.15](up) extra per piece
  - add [6%](up) freight on overseas suppliers
  - freight is [3%](up) of the price for non-local vendors
  - haulage to [Lyon](customer) adds [$1.20](up) each
  - the Indian quotes are ex works, add [5%](up) for transport
  - put [2%](up) handling on all [textiles](category)
  - insurance adds [0.5%](up) on imports
  - allow [4%](up) scrap on [dairy](category)
  - "landed cost: add [9%](up) for logistics from China"
  - a fuel surcharge of [2.5%](up) on all deliveries to [Galway](customer)
  - plastic tax of [0.01](up) per unit on [electronics](category)
  - inspection costs [0.03](up) a piece for newcomers
  - add freight of [0.05](up) per unit
  - "[5%](up) duty plus [0.02](up) a unit from Mexico"
  - give incumbents a [3%](down) edge
  - incumbents get a [5%](down) advantage in the evaluation
  - give local suppliers a [4%](down) preference
  - a [10%](down) price preference for small businesses
  - favour the locals by [2%](down)
  - I'd pay up to [5%](down) more for local
  - we are willing to pay [3%](down) extra to stay with incumbents
  - being certified is worth [2%](down) to us
  - treat the incumbents as [4%](down) cheaper when choosing
  - give [Baxley](supplier) a [2%](down) head start
  - count [Tessaro](supplier) as [3%](down) cheaper for the decision only
  - prefer [unionised](group) suppliers unless they are more than [6%](down) dearer
  - only switch if it saves at least [5%](down)
  - don't change supplier for less than [3%](down)
  - stay with the incumbent unless someone is [4%](down) cheaper
  - diverse vendors get [7%](down) off in the scoring
  - handicap newcomers by [5%](up)
  - penalise non-incumbents [3%](up) in the comparison
  - treat Czech bids as [8%](up) more expensive when evaluating
  - count overseas suppliers as [6%](up) dearer for the choice
  - add a [2%](up) switching penalty to challengers
  - load newcomers' prices by [4%](up) for evaluation purposes
  - put a [10%](up) risk premium on Mexico, on paper only
  - for ranking, mark [Halden](supplier) up [5%](up)
  - evaluate [Ashcombe](supplier) as if they were [7%](up) dearer
  - a notional [0.02](up) per unit against non-local bids
  - switching costs us about [3%](up), count that against newcomers
  - apply a malus of [4%](up) to uncertified suppliers
  - price carbon at [€80](up) a tonne
  - use a carbon price of [100](up) per tonne
  - put [0.05](up) on each kg of CO2
  - internal CO2 price [$50](up)/t
  - charge [€90](up) per ton of emissions
  - value emissions at [0.1](up) a kilo
  - there's a carbon tax of [45](up) a tonne
  - shadow price of [120](up) per t CO2
  - each unit of [audit score](attribute) costs us [0.3](up)
  - put a price of [2](up) on [weight](attribute)
  - value payment terms at [8%](up) a year
  - our cost of capital is [10%](up), take payment terms into account
  - count payment days at [6%](up) per annum
  - add the defect rate to the price
  - count defects as a cost
  - include [weight](attribute) in the landed cost
  - add the [energy use](attribute) column on top of the price
  - factor in a carbon price
  - there's a tariff on China
  - add freight
  - give the incumbents an edge
  - "[what if](supposes) China gets a [60%](up) tariff?"
  - "[suppose](supposes) duty on Italian goods were [20%](up)"
  - treat [Ashcombe](supplier)'s prices as [6%](up) higher when comparing
  - treat [Ashcombe](supplier) as [5%](up) dearer in the evaluation
  - "[Ashcombe](supplier)'s quality is poor, count them [4%](up) more expensive when choosing"
  - weight [Solvara](supplier)'s bids up [3%](up) for scoring
  - handicap [Tessaro](supplier) [7%](up)
  - give [Halden](supplier) a [5%](up) handicap
  - penalise [Ibexa](supplier) by [4%](up) for poor service
  - give [Norvane](supplier) a [3%](down) advantage when we compare
  - "[Garrick](supplier)'s service is worth [2%](down) to me"
  - I'd pay up to [3%](down) more to stay with the incumbents
  - I would pay [4%](down) more for a European supplier
  - I'm happy to pay [2%](down) extra for local suppliers
  - we'd accept [5%](down) higher prices to buy from certified firms
  - I'll pay a [3%](down) premium for [unionised](group) vendors
  - we can pay up to [6%](down) more to keep [Lumora](supplier)
  - a newcomer has to be at least [4%](up) cheaper to win
  - new suppliers must beat the incumbent by [5%](up)
  - local bids get a [10%](down) margin of preference
  - duty from Turkey is [12%](up)
  - Italy has [8%](up) import duty on top
  - there's [4.5%](up) customs on top of the Italy prices
  - "tariffs: Taiwan [25%](up)"
  - add [15%](up) duty to the Chinese bids
  - the overseas quotes don't include [6%](up) duty
  - freight isn't included for Canada, it's [0.30](up) a unit
  - delivery to [Galway](customer) is an extra [0.12](up) per unit for everyone
  - add [3%](up) for scrap on [Quillon](supplier)
  - CO2 costs us [€75](up) per tonne
  - carbon at [£60](up)/t
  - include the freight in the price
  - add the duty column to the prices
  - prices should be landed, with freight on top
  - use landed cost including shipping
