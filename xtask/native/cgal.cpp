// CGAL's default hull, on its fastest kernel with exact predicates.
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/convex_hull_2.h>

#include <boost/iterator/function_output_iterator.hpp>

#include "worker.hpp"

using Point = CGAL::Exact_predicates_inexact_constructions_kernel::Point_2;

int main(int, char** argv) {
    const auto convert = [](Pair pair) { return Point(pair[0], pair[1]); };
    return serve(argv, convert, [](const Point* begin, const Point* end, std::vector<Pair>& ring) {
        const auto append = [&](const Point& vertex) { ring.push_back({vertex.x(), vertex.y()}); };
        CGAL::convex_hull_2(begin, end, boost::make_function_output_iterator(append));
    });
}
