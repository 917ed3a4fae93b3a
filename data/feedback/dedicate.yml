label: Let {supplier} serve only {to}
slots: awards.ties.only
needs: [supplier, to]
called: [dedication]
sample:
  message: Poznań should ship to Berlin and nowhere else
  act: {supplier: Poznań Works, to: Berlin}
  correction: sorry, I meant Paris
  corrected: {to: Paris}
  binds: true
