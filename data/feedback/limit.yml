label: A limit on {criterion}
slots: awards.limits.counts.limit
called: [limit]
questions:
  max: What is the most you will accept for {criterion}?
  min: What is the least you will accept for {criterion}?
  criterion: What should I put a limit on?
sample:
  message: use at most 6 suppliers
  act: {criterion: suppliers, max: 6}
  correction: no, 7
  corrected: {max: 7}
  binds: true
