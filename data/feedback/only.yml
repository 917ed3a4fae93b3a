label: Make {supplier} the only source
slots: awards.ties.only
needs: [supplier]
called: [sole source]
sample:
  message: buy batteries only from VoltCell
  act: {supplier: VoltCell, item: battery}
  correction: sorry, I meant Amperia
  corrected: {supplier: Amperia GmbH}
  binds: true
