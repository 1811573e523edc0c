overwave_layer(case PRIVATE PkgConfig::tomlplusplus PkgConfig::muparser Boost::boost)
