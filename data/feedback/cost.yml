label: Unit price
slots: awards.prices.price
called: [price]
questions:
  value: What is the new unit price[ for {subject}], or by how much does it change?
sample:
  message: VoltCell's price is up 8%
  act: {supplier: VoltCell, factor: 1.08}
  correction: no, 12%
  corrected: {factor: 1.12}
  binds: true
