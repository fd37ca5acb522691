package plane

// NoiseM2 is the area under which there is only rounding, and so no land.
const NoiseM2 = 1e-6
