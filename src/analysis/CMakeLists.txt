if(NOT TARGET overwave_stepping OR NOT TARGET overwave_pictures)
  return()
endif()
overwave_layer(analysis PUBLIC overwave_library)
