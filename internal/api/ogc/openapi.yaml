openapi: 3.0.3
info:
  title: Frontage, as OGC API – Features
  version: "1"
  description: Every layer of a site, run, analysis or study is a collection, with the id `<owner id>_<layer>`.
security: [{}, {basic: []}, {bearer: []}]
paths:
  /:
    parameters:
      - {$ref: '#/components/parameters/f'}
    get:
      operationId: getLandingPage
      summary: Get the landing page
      responses:
        '200': {description: The landing page., content: {"application/json": {schema: {$ref: '#/components/schemas/landingPage'}}}}
        default: {$ref: '#/components/responses/problem'}
  /api:
    parameters:
      - {$ref: '#/components/parameters/f'}
    get:
      operationId: getAPI
      summary: Get this document
      responses:
        '200': {description: The API document., content: {"application/vnd.oai.openapi+json;version=3.0": {schema: {type: object}}}}
        default: {$ref: '#/components/responses/problem'}
  /conformance:
    parameters:
      - {$ref: '#/components/parameters/f'}
    get:
      operationId: getConformanceDeclaration
      summary: List the standards that are met
      responses:
        '200': {description: The conformance classes., content: {"application/json": {schema: {$ref: '#/components/schemas/confClasses'}}}}
        default: {$ref: '#/components/responses/problem'}
  /collections:
    parameters:
      - {$ref: '#/components/parameters/f'}
      - {name: before, in: query, description: From the link to older layers., schema: {type: string}}
      - {name: limit, in: query, description: 'Accepted, but the server sizes the pages.', schema: {type: integer, minimum: 1}}
    get:
      operationId: getCollections
      summary: List the layers, the newest first
      responses:
        '200': {description: A page of layers., content: {"application/json": {schema: {$ref: '#/components/schemas/collections'}}}}
        default: {$ref: '#/components/responses/problem'}
  /collections/{collectionId}:
    parameters:
      - {$ref: '#/components/parameters/collectionId'}
      - {$ref: '#/components/parameters/f'}
    get:
      operationId: describeCollection
      summary: Describe a layer
      responses:
        '200': {description: The layer., content: {"application/json": {schema: {$ref: '#/components/schemas/collection'}}}}
        default: {$ref: '#/components/responses/problem'}
  /collections/{collectionId}/items:
    # GDAL sends a test on an attribute to the server if the operation has a parameter of that name.
    # So those that are not properties, and that an attribute may be named like, belong to the path.
    parameters:
      - {$ref: '#/components/parameters/collectionId'}
      - {$ref: '#/components/parameters/limit'}
      - {$ref: '#/components/parameters/offset'}
      - {$ref: '#/components/parameters/bbox'}
      - {$ref: '#/components/parameters/datetime'}
      - {$ref: '#/components/parameters/f'}
      - {$ref: '#/components/parameters/queryables'}
    get:
      operationId: getFeatures
      summary: Get a page of a layer's features
      parameters:
        - {name: use, in: query, description: On layers that have this property., schema: {type: string}}
        - {name: block_id, in: query, description: On layers that have this property., schema: {type: integer}}
      responses:
        '200': {description: The features in order of id., content: {"application/geo+json": {schema: {$ref: '#/components/schemas/featureCollection'}}}}
        '304': {description: The caller's copy is current.}
        default: {$ref: '#/components/responses/problem'}
  /collections/{collectionId}/items/{featureId}:
    parameters:
      - {$ref: '#/components/parameters/collectionId'}
      - {name: featureId, in: path, required: true, schema: {type: string}}
      - {$ref: '#/components/parameters/f'}
    get:
      operationId: getFeature
      summary: Get one feature
      responses:
        '200': {description: The feature., content: {"application/geo+json": {schema: {$ref: '#/components/schemas/feature'}}}}
        '304': {description: The caller's copy is current.}
        default: {$ref: '#/components/responses/problem'}
  /collections/{collectionId}/queryables:
    parameters:
      - {$ref: '#/components/parameters/collectionId'}
      - {$ref: '#/components/parameters/f'}
    get:
      operationId: getQueryables
      summary: List the properties that filter the features
      responses:
        '200': {description: A JSON Schema., content: {"application/schema+json": {schema: {type: object}}}}
        default: {$ref: '#/components/responses/problem'}
  /collections/{collectionId}/schema:
    parameters:
      - {$ref: '#/components/parameters/collectionId'}
      - {$ref: '#/components/parameters/f'}
    get:
      operationId: getSchema
      summary: Get the schema of a layer's features
      responses:
        '200': {description: A JSON Schema., content: {"application/schema+json": {schema: {type: object}}}}
        default: {$ref: '#/components/responses/problem'}
  /collections/{collectionId}/tiles:
    parameters:
      - {$ref: '#/components/parameters/collectionId'}
      - {$ref: '#/components/parameters/properties'}
      - {$ref: '#/components/parameters/f'}
    get:
      operationId: getTileJSON
      summary: Describe a layer's vector tiles
      responses:
        '200': {description: TileJSON 3.0.0., content: {"application/json": {schema: {type: object}}}}
        default: {$ref: '#/components/responses/problem'}
  /collections/{collectionId}/tiles/{z}/{x}/{y}:
    parameters:
      - {$ref: '#/components/parameters/collectionId'}
      - {name: z, in: path, required: true, schema: {type: integer, minimum: 0, maximum: 24}}
      - {name: x, in: path, required: true, schema: {type: integer, minimum: 0}}
      - {name: 'y', in: path, required: true, description: Counted from the north., schema: {type: string, pattern: '^[0-9]+(\.mvt|\.pbf)?$'}}
      - {$ref: '#/components/parameters/properties'}
    get:
      operationId: getTile
      summary: Get a Web Mercator vector tile
      responses:
        '200': {description: The tile., content: {"application/vnd.mapbox-vector-tile": {schema: {type: string, format: binary}}}}
        '204': {description: No feature shows in the tile.}
        '304': {description: The caller's copy is current.}
        default: {$ref: '#/components/responses/problem'}
components:
  securitySchemes:
    basic: {type: http, scheme: basic, description: "Any user name, with an API key as the password."}
    bearer: {type: http, scheme: bearer}
  parameters:
    collectionId: {name: collectionId, in: path, required: true, schema: {type: string}}
    f: {name: f, in: query, schema: {type: string, enum: [json, geojson]}}
    limit:
      name: limit
      in: query
      description: The size of a page. One above the maximum is taken as the maximum.
      style: form
      explode: false
      schema: {type: integer, minimum: 1, maximum: 10000, default: 1000}
    offset: {name: offset, in: query, description: How many matching features to skip., schema: {type: integer, minimum: 0, default: 0}}
    bbox:
      name: bbox
      in: query
      description: West, south, east, north in degrees. A west above the east spans the antimeridian. Heights are ignored.
      style: form
      explode: false
      schema: {type: array, minItems: 4, maxItems: 6, items: {type: number}}
    datetime:
      name: datetime
      in: query
      description: An RFC 3339 time or interval. Features have no time, so all match.
      style: form
      explode: false
      schema: {type: string}
    queryables:
      name: queryables
      in: query
      description: Any of the layer's queryables, each with the value that it must equal, or contain if it is a list.
      style: form
      explode: true
      schema: {type: object, additionalProperties: true}
    properties:
      name: properties
      in: query
      description: The properties to include; all of them by default.
      style: form
      explode: false
      schema: {type: array, items: {type: string}}
  responses:
    problem:
      description: What is wrong, as RFC 9457 has it.
      content:
        application/problem+json:
          schema: {type: object, required: [status, detail], properties: {status: {type: integer}, detail: {type: string}}}
  schemas:
    links:
      type: array
      items:
        type: object
        required: [href, rel, type]
        properties: {href: {type: string}, rel: {type: string}, type: {type: string}, title: {type: string}}
    landingPage:
      type: object
      required: [title, description, links]
      properties: {title: {type: string}, description: {type: string}, links: {$ref: '#/components/schemas/links'}}
    confClasses:
      type: object
      required: [conformsTo]
      properties: {conformsTo: {type: array, items: {type: string}}}
    collections:
      type: object
      required: [links, collections]
      properties:
        links: {$ref: '#/components/schemas/links'}
        collections: {type: array, items: {$ref: '#/components/schemas/collection'}}
    collection:
      type: object
      required: [id, title, extent, links]
      properties:
        id: {type: string}
        title: {type: string}
        description: {type: string}
        attribution: {type: string, description: "The credit that the site's data asks for, if any."}
        itemType: {type: string, enum: [feature]}
        extent: {type: object, description: "The box around the site, its blocks, or its buildings, places and context."}
        crs: {type: array, items: {type: string}}
        links: {$ref: '#/components/schemas/links'}
    featureCollection:
      type: object
      required: [type, numberMatched, numberReturned, features, links]
      properties:
        type: {type: string, enum: [FeatureCollection]}
        attribution: {type: string}
        numberMatched: {type: integer, minimum: 0}
        numberReturned: {type: integer, minimum: 0}
        features: {type: array, items: {$ref: '#/components/schemas/feature'}}
        links: {$ref: '#/components/schemas/links'}
    feature:
      type: object
      required: [type, id, properties, geometry]
      properties:
        type: {type: string, enum: [Feature]}
        id: {type: integer, minimum: 1}
        properties: {type: object}
        geometry: {type: object}
        attribution: {type: string}
        links: {$ref: '#/components/schemas/links'}
