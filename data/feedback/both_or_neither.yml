label: Suppliers that go together
slots: awards.ties.tie
called: [both or neither]
questions:
  suppliers: Which suppliers go together?
sample:
  problem: packaging
  message: "Corbel and Lenz: both or neither"
  correction: I meant Corbel and Altura, both or neither
  corrected: {suppliers: [Corbel Box, Altura Films]}
  act: {suppliers: [Corbel Box, Kartonwerk Lenz]}
  binds: true
examples:
  - "[Fennick](supplier) and [Eskdale](supplier): both or neither"
  - use both [Tessaro](supplier) and [Solvara](supplier) or neither
  - "[Ardmore](supplier) and [Lumora](supplier) come as a pair"
  - "[Lumora](supplier) and [Garrick](supplier) go together or not at all"
  - it's both or none with [Fennick](supplier) and [Tessaro](supplier)
  - "[Baxley](supplier) and [Ashcombe](supplier) bid jointly, so take both or drop both"
  - "[Garrick](supplier), [Okura](supplier) and [Solvara](supplier) are a consortium, all or none"
  - all or nothing for [Garrick](supplier) and [Ardmore](supplier)
  - "[Eskdale](supplier) and [Solvara](supplier) must be awarded together"
  - if we use [Tessaro](supplier) we must use [Ashcombe](supplier) too, and the other way round
  - "[Garrick](supplier) and [Halden](supplier) are a package"
  - either both [Solvara](supplier) and [Vantec](supplier) are in or both are out
  - "[Ashcombe](supplier) only comes with [Eskdale](supplier) and vice versa"
  - "[Okura](supplier) and [Quillon](supplier) stand or fall together"
  - we take [Lumora](supplier) and [Ashcombe](supplier) together or neither of them
  - both or neither of [Halden](supplier) and [Quillon](supplier) for the [dairy](category)
  - tie [Harlow Mills](supplier) and [Fennick](supplier) together
  - link [Ardmore](supplier) with [Baxley](supplier), both in or both out
  - the [unionised](group) companies are all in or all out
  - "neither or both: [Okura](supplier), [Tessaro](supplier)"
  - if we use [Baxley](supplier) we must also use [Ashcombe](supplier)
  - "[Halden](supplier) can only win if [Fennick](supplier) wins too"
  - if [Halden](supplier) gets anything then [Quillon](supplier) has to get something
  - using [Quillon](supplier) means using [Solvara](supplier) as well
  - "[Halden](supplier) needs [Baxley](supplier) in the award too"
  - "[Ashcombe](supplier) and [Halden](supplier) come as a pair, both or neither"
  - "[Norvane](supplier) and [Okura](supplier) are partners, we take both or none"
