overlay: 1.0.0
info: {title: "Handlers read and write their own bodies, so only routes and parameters are generated", version: "1"}
actions:
  - {target: $.paths.*.*.requestBody, remove: true}
  - {target: $.paths.*.*.responses.*, remove: true}
