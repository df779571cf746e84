# Aligned by gemtrack. Unless the given geometry had one, a material budget is what gives the learned scattering at 5 GeV.

[layer_0x]
# In gemtrack's input, its first pixel is at -9.325.
material_budget = 0.0005067
number_of_pixels = 383, 1
orientation = 0.000000deg, -0.000000deg, 0.440507deg
orientation_mode = "xyz"
pixel_pitch = 50um, 19150um
position = -0.395463mm, 0.001730mm, 0.000000mm
role = "reference"
spatial_resolution = 7.47332um, 5528.13um
time_resolution = 1s
type = "sensor"

[layer_0y]
# In gemtrack's input, its first pixel is at -5.575.
material_budget = 0.0005067
number_of_pixels = 1, 226
orientation = 0.000000deg, -0.000000deg, 0.333118deg
orientation_mode = "xyz"
pixel_pitch = 11300um, 50um
position = -0.000291mm, -0.350146mm, 0.000000mm
spatial_resolution = 3262.03um, 7.47332um
time_resolution = 1s
type = "sensor"

[layer_1x]
# In gemtrack's input, its first pixel is at -9.725.
material_budget = 0.0005067
number_of_pixels = 388, 1
orientation = 0.000000deg, -0.000000deg, 0.044490deg
orientation_mode = "xyz"
pixel_pitch = 50um, 19400um
position = 0.703257mm, -0.000039mm, 100.000000mm
spatial_resolution = 7.47332um, 5600.3um
time_resolution = 1s
type = "sensor"

[layer_1y]
# In gemtrack's input, its first pixel is at -5.625.
material_budget = 0.0005067
number_of_pixels = 1, 211
orientation = 0.000000deg, -0.000000deg, -0.040368deg
orientation_mode = "xyz"
pixel_pitch = 10550um, 50um
position = -0.000264mm, -0.013133mm, 100.000000mm
spatial_resolution = 3045.52um, 7.47332um
time_resolution = 1s
type = "sensor"

[layer_2x]
# In gemtrack's input, its first pixel is at -8.625.
material_budget = 0.0005067
number_of_pixels = 368, 1
orientation = 0.000000deg, -0.000000deg, 30.808585deg
orientation_mode = "xyz"
pixel_pitch = 50um, 18400um
position = -0.285230mm, 0.281694mm, 200.000000mm
spatial_resolution = 7.47332um, 5311.62um
time_resolution = 1s
type = "sensor"

[layer_3x]
# In gemtrack's input, its first pixel is at -8.325.
material_budget = 0.0005067
number_of_pixels = 366, 1
orientation = 0.000000deg, -0.000000deg, -29.663864deg
orientation_mode = "xyz"
pixel_pitch = 50um, 18300um
position = -0.072839mm, -0.395929mm, 260.000000mm
spatial_resolution = 7.47332um, 5282.75um
time_resolution = 1s
type = "sensor"

[layer_4x]
# In gemtrack's input, its first pixel is at -8.675.
material_budget = 0.0005067
number_of_pixels = 331, 1
orientation = 0.000000deg, -0.000000deg, -0.389792deg
orientation_mode = "xyz"
pixel_pitch = 50um, 16550um
position = -0.229931mm, 0.002891mm, 360.000000mm
spatial_resolution = 7.47332um, 4777.57um
time_resolution = 1s
type = "sensor"

[layer_4y]
# In gemtrack's input, its first pixel is at -5.025.
material_budget = 0.0005067
number_of_pixels = 1, 220
orientation = 0.000000deg, -0.000000deg, -0.299342deg
orientation_mode = "xyz"
pixel_pitch = 11000um, 50um
position = 0.002351mm, 0.689139mm, 360.000000mm
spatial_resolution = 3175.43um, 7.47332um
time_resolution = 1s
type = "sensor"

[layer_5x]
# In gemtrack's input, its first pixel is at -9.175.
material_budget = 0.0005067
number_of_pixels = 350, 1
orientation = 0.000000deg, -0.000000deg, -0.100814deg
orientation_mode = "xyz"
pixel_pitch = 50um, 17500um
position = -0.777861mm, 0.000792mm, 460.000000mm
spatial_resolution = 7.47332um, 5051.81um
time_resolution = 1s
type = "sensor"

[layer_5y]
# In gemtrack's input, its first pixel is at -5.925.
material_budget = 0.0005067
number_of_pixels = 1, 233
orientation = 0.000000deg, -0.000000deg, 0.012201deg
orientation_mode = "xyz"
pixel_pitch = 11650um, 50um
position = 0.000027mm, -0.325868mm, 460.000000mm
spatial_resolution = 3363.07um, 7.47332um
time_resolution = 1s
type = "sensor"
