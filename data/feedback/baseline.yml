label: The price paid so far
slots: awards.terms.baseline
called: [baseline]
questions:
  value: What have you paid per unit so far[ for {subject}]?
  total: Is that what all of it cost together?
sample:
  problem: packaging
  message: last year we paid 0.35 for BX-101
  correction: no, 0.36
  corrected: {value: 0.36}
  act: {item: BX-101, value: 0.35}
examples:
  - we pay [0.45](value) for [sensors](item) today
  - last year we paid [12.80](value) for [yarn](item)
  - the baseline for [vials](item) is [3.10](value)
  - "baseline price of [solvent](item): [€96](value)"
  - we currently pay [$1.25](value) each for [solvent](item)
  - our old price for [cable](item) was [41](value)
  - "[yarn](item) has been costing us [7.40](value) so far"
  - set the baseline on [solvent](item) to [0.52](value)
  - measure savings on [bearings](item) against [18](value)
  - historic price for [bearings](item) at [Galway](customer) is [2.35](value)
  - "[Tucson](customer) paid [0.61](value) per [gaskets](item) last year"
  - the last price paid for [gaskets](item) was [230](value)
  - reference price [5.5](value) for [resin](item)
  - we used to pay [88](value) for [sensors](item)
  - under the old contract [gaskets](item) was [14.20](value)
  - we've been paying [0.09](value) a piece for the [castings](category)
  - "[yarn](item) baseline [1.95](value)"
  - raise the baseline by [3%](up) for inflation
  - the baseline should be [5%](down) lower
  - "[dairy](category) baseline is up [4%](up)"
  - last year's prices were [2%](down) lower than in the file
  - the baseline for [valves](item) is wrong
  - use last year's price as the baseline for [solvent](item)
  - we pay [2.15](value) for [vials](item) today
  - the current contract price for [vials](item) is [0.48](value)
  - measure savings on [pumps](item) against [13.20](value)
