overwave_layer(library_device DEVICE)
