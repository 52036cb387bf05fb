#include "report/sweep/citations.hpp"

#include <algorithm>
#include <map>

namespace finflow {

std::string with_citations(const std::string& text) {
  static const std::map<std::string, std::string> citations{
      {"wang-chi-chang-2000", "Wang, Chi and Chang (2000)"},
      {"gray-webb-1986", "Gray and Webb (1986)"},
      {"kang-1994", "Kang et al. (1994)"},
      {"mcquiston-1978", "McQuiston (1978)"},
      {"abu-madi-1998", "Abu Madi et al. (1998)"},
      {"xie-2009", "Xie et al. (2009)"},
      {"emery-siegel-1990", "Emery and Siegel (1990)"},
      {"wang-1996", "Wang et al. (1996)"},
      {"tarrad-large-core", "Tarrad et al., large core"},
      {"tarrad-small-core", "Tarrad et al., small core"},
      {"finflow-large-tubes", "finflow's fit for large tubes"},
      {"finflow-large-tubes-steady", "finflow's steady fit for large tubes"},
      {"wang-1999-louver", "Wang et al. (1999)"},
      {"wang-1999-slit", "Wang et al. (1999)"},
      {"kim-jacobi-2000", "Kim and Jacobi (2000)"},
      {"kim-jacobi-2000-coated", "Kim and Jacobi (2000), coated"},
      {"wang-1997-wavy", "Wang et al. (1997)"},
      {"wang-2002-wavy", "Wang et al. (2002)"},
      {"wang-2000-wavy", "Wang (2000)"},
      {"dong-2007", "Dong et al. (2007)"},
      {"park-jacobi-2009", "Park and Jacobi (2009)"},
      {"chang-wang-1997", "Chang et al. (1997, 2000)"},
      {"kim-bullard-2002", "Kim and Bullard (2002)"},
      {"kang-jun-2011", "Kang and Jun (2011)"},
      {"manglik-bergles-1995", "Manglik and Bergles (1995)"},
      {"muzychka-yovanovich-2004", "Muzychka and Yovanovich (2004)"},
      {"briggs-young-1963", "Briggs and Young (1963)"},
      {"zukauskas-staggered", "Zukauskas"},
      {"schmidt-1963", "Schmidt (1963)"},
      {"kang-single-tube", "Kang, single tubes"},
      {"kearney-jacobi-1995", "Kearney and Jacobi (1995)"},
      {"esdu-1986", "ESDU (1986)"},
      {"esdu-1986-heat", "ESDU (1986)"},
      {"vdi-staggered", "VDI Heat Atlas, staggered"},
      {"vdi-inline", "VDI Heat Atlas, in line"},
      {"escoa-solid", "ESCOA"},
      {"holfeld-2016", "Holfeld (2016)"},
      {"escoa-serrated", "ESCOA"},
      {"escoa-serrated-revised", "ESCOA, revised"}};
  std::string cited;
  for (std::size_t begin = 0; begin < text.size();) {
    const std::size_t end = std::max(std::min(text.find_first_of(" ,()", begin), text.size()), begin + 1);
    const std::string word = text.substr(begin, end - begin);
    const auto citation = citations.find(word);
    cited += citation == citations.end() ? word : citation->second;
    begin = end;
  }
  return cited;
}

}  // namespace finflow
