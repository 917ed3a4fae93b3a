# Rasa gives the intent of a clause whose names and quantities are already replaced by stand-ins, so it needs no
# entity extractor. `make rasa` writes its training file from data/messages.
recipe: default.v1
assistant_id: supplychat
language: en
pipeline:
  - name: WhitespaceTokenizer
  - name: CountVectorsFeaturizer
    max_ngram: 2
  - name: CountVectorsFeaturizer
    analyzer: char_wb
    min_ngram: 3
    max_ngram: 4
  - name: DIETClassifier
    epochs: 25
    number_of_transformer_layers: 1
    transformer_size: 128
    embedding_dimension: 40
    entity_recognition: false
    constrain_similarities: true
    random_seed: 1
policies: []
