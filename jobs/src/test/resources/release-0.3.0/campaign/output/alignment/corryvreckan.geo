# Aligned by gemtrack. Unless the given geometry had one, a material budget is what gives the learned scattering at 5 GeV.

[layer_0]
# In gemtrack's input, its first pixel is at -9.13, -5.95.
material_budget = 0.001872
number_of_pixels = 945, 594
orientation = 0.000000deg, -0.000000deg, 0.053000deg
orientation_mode = "xyz"
pixel_pitch = 20um, 20um
position = -0.206712mm, -0.424991mm, -0.223000mm
role = "reference"
spatial_resolution = 3.19584um, 3.19584um
time_resolution = 1s
type = "sensor"

[layer_1]
# In gemtrack's input, its first pixel is at -9.97, -5.87.
material_budget = 0.001872
number_of_pixels = 997, 589
orientation = 0.000000deg, -0.000000deg, -0.285000deg
orientation_mode = "xyz"
pixel_pitch = 20um, 20um
position = 0.847350mm, 0.359260mm, 60.042000mm
spatial_resolution = 3.19584um, 3.19584um
time_resolution = 1s
type = "sensor"

[layer_2]
# In gemtrack's input, its first pixel is at -9.51, -5.81.
material_budget = 0.001872
number_of_pixels = 962, 589
orientation = 0.000000deg, -0.000000deg, 0.562900deg
orientation_mode = "xyz"
pixel_pitch = 20um, 20um
position = -0.167014mm, -0.599050mm, 120.246000mm
spatial_resolution = 3.19584um, 3.19584um
time_resolution = 1s
type = "sensor"

[layer_3]
# In gemtrack's input, its first pixel is at -9.21, -5.93.
material_budget = 0.001872
number_of_pixels = 937, 591
orientation = 0.000000deg, -0.000000deg, 0.159000deg
orientation_mode = "xyz"
pixel_pitch = 20um, 20um
position = -0.221440mm, 0.476452mm, 240.210000mm
spatial_resolution = 3.19584um, 3.19584um
time_resolution = 1s
type = "sensor"

[layer_4]
# In gemtrack's input, its first pixel is at -9.55, -5.65.
material_budget = 0.001872
number_of_pixels = 974, 582
orientation = 0.000000deg, -0.000000deg, -0.490000deg
orientation_mode = "xyz"
pixel_pitch = 20um, 20um
position = 0.477922mm, 0.378423mm, 299.725000mm
spatial_resolution = 3.19584um, 3.19584um
time_resolution = 1s
type = "sensor"

[layer_5]
# In gemtrack's input, its first pixel is at -9.67, -5.59.
material_budget = 0.001872
number_of_pixels = 976, 578
orientation = 0.000000deg, -0.000000deg, -0.146760deg
orientation_mode = "xyz"
pixel_pitch = 20um, 20um
position = -0.148515mm, -0.041321mm, 359.405000mm
role = "dut"
spatial_resolution = 3.19584um, 3.19584um
time_resolution = 1s
type = "sensor"
