label: Keep {supplier} in the plan
slots: rules.about_supplier
needs: [supplier]
cue: keep
called: [required supplier]
sample:
  message: keep Drivewerk in the plan
  act: {supplier: Drivewerk}
  correction: sorry, I meant VoltCell
  corrected: {supplier: VoltCell}
  binds: true
