problem: bikes
turns:
  - say: what if we dropped Velo?
    understood: [{kind: exclude, supplier: Velo & Co}]
    what_if: true
    figures: {objective: 3244250}
    asked: {kind: yes}
  - say: no
    figures: {objective: 3227750}
  - say: undo
    says: ["nothing to undo"]
  - say: suppose VoltCell could ship 3,000
    what_if: true
    figures: {unmet: 0}
  - say: show cost
    figures: {unmet: 300}
    asked: {kind: yes}
  - say: keep it
    says: ["Kept"]
    figures: {unmet: 0}
  - say: drop Velo
    what_if: false
    says: ["Out: Velo & Co"]
  - say: undo
    says: ["I took this back: Velo & Co is ruled out", "In: Velo & Co"]
    figures: {unmet: 0}
  - say: undo
    figures: {objective: 3227750, unmet: 300}
