label: A minimum order
slots: awards.terms.min_order
needs: [supplier]
called: [minimum order, moq]
questions:
  quantity: What is the minimum order[ for {subject}], in units?
sample:
  problem: packaging
  message: Wistula has a minimum order of 700,000 for BX-101
  correction: no, 650,000
  corrected: {quantity: 650000}
  act: {supplier: Wistula Opak, item: BX-101, quantity: 700000}
  binds: true
examples:
  - "[Eskdale](supplier) has a minimum order of [5,000](quantity)"
  - "[Tessaro](supplier)'s MOQ is [2,000](quantity)"
  - MOQ for [valves](item) at [Lumora](supplier) is [10,000](quantity)
  - "[Norvane](supplier) won't sell fewer than [500](quantity) [gaskets](item)"
  - "[Ashcombe](supplier) needs at least [1,200](quantity) units per order or they won't bother"
  - "[Vantec](supplier) moq [750](quantity)"
  - "minimum quantity at [Ardmore](supplier) for [valves](item): [25k](quantity)"
  - "[Tessaro](supplier) only takes orders of [3,000](quantity) [pumps](item) or more"
  - "[Okura](supplier) insists on a minimum batch of [800](quantity)"
  - the smallest run [Garrick](supplier) will do is [15,000](quantity)
  - "[Garrick](supplier) raised their MOQ from [1,000](old) to [2,500](quantity)"
  - "[Quillon](supplier)'s minimum lot on [chemicals](category) is [20,000](quantity)"
  - with [Baxley](supplier) it's [4,000](quantity) [valves](item) or nothing
  - "[Norvane](supplier) won't produce [cable](item) unless we take [6,000](quantity)"
  - their minimum order is [300](quantity)
  - if we use [Fennick](supplier) we have to buy at least [900](quantity)
  - min order qty [50,000](quantity) for [Ibexa](supplier)'s [pumps](item)
  - "[Ardmore](supplier) requires a minimum purchase of [1,500](quantity) pieces"
  - German suppliers have an MOQ of [30,000](quantity)
  - "[Fennick](supplier) lowered the minimum order on [valves](item) to [250](quantity)"
  - "[Ashcombe](supplier) won't accept less than [€50k](quantity) of business"
  - "[Okura](supplier) has a minimum order value of [$20,000](quantity)"
  - "[Solvara](supplier) walks away unless they get [€100k](quantity)"
  - "[Quillon](supplier) dropped their MOQ"
  - "[Ashcombe](supplier) has no minimum order any more"
  - "[Fennick](supplier) has a minimum order on [cable](item)"
  - "[Halden](supplier)'s MOQ is [5,000](quantity) on everything"
  - "[Halden](supplier) has an MOQ of [800](quantity) on all items"
  - "[Ardmore](supplier)'s minimum is [100](quantity) t per product"
  - "[Vantec](supplier)'s minimum is [2,000](quantity) per item"
