# cmake -DOUTPUT=assets.cpp -DFILES=a;b -P embed.cmake: defines assets() over those files.

foreach(path IN LISTS FILES)
  get_filename_component(name ${path} NAME)
  file(SIZE ${path} size)
  file(READ ${path} hex HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${hex}")
  string(APPEND entries "      {\"${name}\", {\"${bytes}\", ${size}}},\n")
endforeach()

file(WRITE ${OUTPUT} "#include \"testbed/dashboard/assets.h\"

std::span<const cellbed::Asset> cellbed::assets() {
  static constexpr Asset kAssets[] = {
${entries}  };
  return kAssets;
}
")
