label: One supplier or another
slots: awards.ties.tie
called: [either or]
questions:
  suppliers: Which suppliers do you not want together?
sample:
  problem: packaging
  message: either Wistula or Corbel, not both
  correction: I meant either Wistula or Brenwick, not both
  corrected: {suppliers: [Wistula Opak, Brenwick Pack]}
  act: {suppliers: [Wistula Opak, Corbel Box]}
  binds: true
examples:
  - either [Ardmore](supplier) or [Okura](supplier), not both
  - "[Quillon](supplier) or [Ardmore](supplier) but not both"
  - use [Harlow Mills](supplier) or [Norvane](supplier), never both
  - we can't have both [Garrick](supplier) and [Ibexa](supplier)
  - "[Garrick](supplier) and [Quillon](supplier) can't both win"
  - don't use [Quillon](supplier) and [Tessaro](supplier) together
  - "[Solvara](supplier) and [Fennick](supplier) are mutually exclusive"
  - if [Harlow Mills](supplier) is in, [Ashcombe](supplier) is out
  - if we use [Quillon](supplier) we can't use [Fennick](supplier)
  - "[Solvara](supplier) won't supply us if [Tessaro](supplier) does"
  - "[Ardmore](supplier) refuses to work alongside [Fennick](supplier)"
  - it's one or the other with [Okura](supplier) and [Baxley](supplier)
  - pick [Baxley](supplier) or [Quillon](supplier), not the two of them
  - only one of [Eskdale](supplier) and [Baxley](supplier)
  - just one of [Garrick](supplier), [Tessaro](supplier) and [Lumora](supplier) may be awarded
  - never [Norvane](supplier) and [Fennick](supplier) at the same time
  - "[Baxley](supplier) and [Eskdale](supplier) must not both get [yarn](item)"
  - either [Ardmore](supplier) or [Fennick](supplier) for the [textiles](category), not both
  - not both [Eskdale](supplier) and [Harlow Mills](supplier) at [Austin](customer)
  - "[Norvane](supplier) rules out [Fennick](supplier)"
  - choosing [Garrick](supplier) means no [Solvara](supplier)
  - "[Ardmore](supplier) and [Okura](supplier) are rivals, we can only work with one of them"
  - no award to [Ardmore](supplier) if [Quillon](supplier) gets anything
  - one of them or the other, not both
  - "[Norvane](supplier) or [Vantec](supplier), one or the other"
  - I don't want [Ashcombe](supplier) and [Vantec](supplier) both in the award
  - "[Ibexa](supplier) won't bid alongside [Norvane](supplier)"
  - we can use [Vantec](supplier) or [Fennick](supplier) but never the two together
