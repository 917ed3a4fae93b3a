label: Capacity
slots: awards.limits.capacity.capacity
needs: [supplier]
called: [capacity]
questions:
  value: What is the new capacity[ for {subject}], or by how much does it change?
sample:
  message: VoltCell's capacity is 2,000
  act: {supplier: VoltCell, value: 2000}
  correction: no, 1,800
  corrected: {value: 1800}
  binds: true
