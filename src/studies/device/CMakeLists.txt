# The two halves of the studies call each other.
overwave_layer(studies_device DEVICE PUBLIC overwave_time_device overwave_studies)
