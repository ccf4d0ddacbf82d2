$schema: https://json-schema.org/draft/2020-12/schema
description: What one paper says, in data/published/<paper>.yaml.
type: object
additionalProperties: false
required: [citation, claims]
properties:
  citation: {$ref: "#/$defs/text"}
  claims:
    type: array
    items: {$ref: "#/$defs/entry"}

$defs:
  text: {type: string, pattern: '\S'}
  entry:
    type: object
    additionalProperties: false
    required: [id, where, kind, gist]
    if: {properties: {kind: {const: number}}}
    then: {required: [printed]}
    properties:
      id:
        description: The name by which a notebook cites it. It is unique within the paper.
        type: string
        pattern: '^[\w.-]+$'
      where:
        description: The place in the paper, such as "Tab. 4".
        $ref: "#/$defs/text"
      kind:
        enum: [number, statement, theorem]
      gist:
        description: The claim in our words.
        $ref: "#/$defs/text"
      printed:
        description: Quoted text, digit for digit; a list of such; or cells of a table in this folder.
        type: [string, array, object]
        minItems: 1
        items: {type: string}
        additionalProperties: false
        required: [table]
        properties:
          table: {type: string}
          columns: {type: array, minItems: 1, items: {type: string}}
          rows: {type: array, minItems: 1, items: {type: [string, number]}}
      unit:
        description: What a printed 1 stands for, such as 1000 for a column in thousands.
        type: number
        exclusiveMinimum: 0
      parameters:
        description: The values that the paper gives to parameters of the notebook.
        type: object
      note:
        description: The cause of a difference, what a misprint meant, or how we read the claim.
        $ref: "#/$defs/text"
      unchecked:
        description: Why no notebook checks it.
        $ref: "#/$defs/text"
      fails_if:
        description: The mistake in the paper that would make the check fail.
        $ref: "#/$defs/text"
      correction:
        description: For a misprint or a difference, the true sentence. It is shown in place of the gist.
        $ref: "#/$defs/text"
      same_as:
        description: The id of another entry with the same finding. The counts take the two as one.
        type: string
      numbered:
        description: Whether the paper numbers it as a theorem, lemma, proposition or corollary.
        type: boolean
      extraction:
        description: Whether the slip may come from extracting the text of the PDF. It is then not counted.
        type: boolean
      withdrawn:
        description: Why this is no claim of the paper. A notebook that cites it makes a check of ours.
        $ref: "#/$defs/text"
