$schema: https://json-schema.org/draft/2020-12/schema
description: The settings of the netcure workflow. Parameters are checked against each notebook.
type: object
additionalProperties: false
properties:
  output:
    description: The folder for figures, numbers and claims.
    type: string
    minLength: 1
  results:
    description: The folder for executed notebooks and logs.
    type: string
    minLength: 1
  require_real_data:
    description: Fail, instead of using a synthetic stand-in, when a data set cannot be had.
    type: boolean
  network:
    description: A network file for beyond/your_network.
    type: [string, "null"]
  parameters:
    description: Values by notebook, such as "ottaviano/fig1", and then by parameter.
    type: [object, "null"]
    additionalProperties:
      type: [object, "null"]
