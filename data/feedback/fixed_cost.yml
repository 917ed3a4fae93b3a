label: Fixed fee
slots: awards.fees.fixed_cost
needs: [supplier]
called: [fixed cost, fixed fee]
questions:
  value: What is the new fixed fee[ for {subject}], or by how much does it change?
sample:
  message: VoltCell's fixed fee is 50,000
  act: {supplier: VoltCell, value: 50000}
  correction: no, 55,000
  corrected: {value: 55000}
  binds: true
