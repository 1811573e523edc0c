overwave_layer(physics PUBLIC overwave_geometry PRIVATE Boost::boost)
