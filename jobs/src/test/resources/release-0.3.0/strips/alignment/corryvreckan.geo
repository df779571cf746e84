# Aligned by gemtrack. Unless the given geometry had one, a material budget is what gives the learned scattering at 5 GeV.

[layer_0x]
# In gemtrack's input, its first pixel is at -9.675.
material_budget = 0.0004007
number_of_pixels = 390, 1
orientation = 0.000000deg, -0.000000deg, 0.418403deg
orientation_mode = "xyz"
pixel_pitch = 50um, 19500um
position = -0.570428mm, 0.000365mm, 0.429399mm
role = "reference"
spatial_resolution = 7.69648um, 5629.17um
time_resolution = 1s
type = "sensor"

[layer_0y]
# In gemtrack's input, its first pixel is at -5.775.
material_budget = 0.0004007
number_of_pixels = 1, 235
orientation = 0.000000deg, -0.000000deg, 0.405186deg
orientation_mode = "xyz"
pixel_pitch = 11750um, 50um
position = -0.000530mm, -0.319763mm, -1.133095mm
spatial_resolution = 3391.93um, 7.69648um
time_resolution = 1s
type = "sensor"

[layer_1x]
# In gemtrack's input, its first pixel is at -9.725.
material_budget = 0.0004007
number_of_pixels = 388, 1
orientation = 0.000000deg, -0.000000deg, 0.033039deg
orientation_mode = "xyz"
pixel_pitch = 50um, 19400um
position = 0.703422mm, -0.000029mm, 100.231505mm
spatial_resolution = 7.69648um, 5600.3um
time_resolution = 1s
type = "sensor"

[layer_1y]
# In gemtrack's input, its first pixel is at -5.925.
material_budget = 0.0004007
number_of_pixels = 1, 236
orientation = 0.000000deg, -0.000000deg, 0.010171deg
orientation_mode = "xyz"
pixel_pitch = 11800um, 50um
position = 0.000009mm, 0.314699mm, 100.228441mm
spatial_resolution = 3406.37um, 7.69648um
time_resolution = 1s
type = "sensor"

[layer_2x]
# In gemtrack's input, its first pixel is at -9.575.
material_budget = 0.0004007
number_of_pixels = 387, 1
orientation = 0.000000deg, -0.000000deg, 30.816455deg
orientation_mode = "xyz"
pixel_pitch = 50um, 19350um
position = -0.692852mm, 0.038422mm, 200.697882mm
spatial_resolution = 7.69648um, 5585.86um
time_resolution = 1s
type = "sensor"

[layer_3x]
# In gemtrack's input, its first pixel is at -9.825.
material_budget = 0.0004007
number_of_pixels = 397, 1
orientation = 0.000000deg, -0.000000deg, -29.651946deg
orientation_mode = "xyz"
pixel_pitch = 50um, 19850um
position = -0.703491mm, -0.037105mm, 259.958206mm
spatial_resolution = 7.69648um, 5730.2um
time_resolution = 1s
type = "sensor"

[layer_4x]
# In gemtrack's input, its first pixel is at -9.025.
material_budget = 0.0004007
number_of_pixels = 381, 1
orientation = 0.000000deg, -0.000000deg, -0.362808deg
orientation_mode = "xyz"
pixel_pitch = 50um, 19050um
position = 0.669804mm, -0.003008mm, 359.798532mm
spatial_resolution = 7.69648um, 5499.26um
time_resolution = 1s
type = "sensor"

[layer_4y]
# In gemtrack's input, its first pixel is at -5.925.
material_budget = 0.0004007
number_of_pixels = 1, 239
orientation = 0.000000deg, -0.000000deg, -0.347702deg
orientation_mode = "xyz"
pixel_pitch = 11950um, 50um
position = 0.000152mm, 0.261004mm, 360.051762mm
spatial_resolution = 3449.67um, 7.69648um
time_resolution = 1s
type = "sensor"

[layer_5x]
# In gemtrack's input, its first pixel is at -9.675.
material_budget = 0.0004007
number_of_pixels = 391, 1
orientation = 0.000000deg, -0.000000deg, -0.085875deg
orientation_mode = "xyz"
pixel_pitch = 50um, 19550um
position = -0.252810mm, -0.000112mm, 460.117727mm
spatial_resolution = 7.69648um, 5643.6um
time_resolution = 1s
type = "sensor"

[layer_5y]
# In gemtrack's input, its first pixel is at -5.975.
material_budget = 0.0004007
number_of_pixels = 1, 237
orientation = 0.000000deg, -0.000000deg, -0.070414deg
orientation_mode = "xyz"
pixel_pitch = 11850um, 50um
position = -0.000092mm, -0.280943mm, 459.619642mm
spatial_resolution = 3420.8um, 7.69648um
time_resolution = 1s
type = "sensor"
