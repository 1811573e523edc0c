overwave_layer(case
  PRIVATE PkgConfig::tomlplusplus PkgConfig::muparser PkgConfig::uchardet Boost::boost)
