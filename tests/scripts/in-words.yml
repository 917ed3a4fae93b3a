# The same complaints in words, and a confidence level that cannot help.
problem: bikes
turns:
  - say: this is too risky for me
    understood: [{kind: complaint, about: spread}]
    asked: {kind: confidence}
  - say: 90%
    says: ["can't help yet", "nothing is uncertain"]
    asked: {kind: demand_variation}
  - say: a tenth either way
    understood: [{kind: demand_variation, fraction: 0.1}]
  - say: I need to be 95% sure
    says: ["More confidence can't help here", "The bottleneck is battery"]
    asked: {kind: add_supplier, item: battery}
  - say: no
    asked: {kind: complaint}
  - say: those costs look wrong
    understood: [{kind: complaint, about: cost}]
    asked: {kind: cost}
  - say: no idea
    asked: {kind: complaint}
  - say: looks good, let's go with it
    understood: [{kind: accept}]
    asked: null
