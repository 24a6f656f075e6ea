// Qhull's reentrant library with its default options, reading the points in place.
extern "C" {
#include <libqhull_r/qhull_ra.h>
}

#include <cstdlib>

#include "worker.hpp"

int main(int, char** argv) {
    const auto convert = [](Pair pair) { return pair; };
    return serve(argv, convert, [](Pair* begin, Pair* end, std::vector<Pair>& ring) {
        qhT state, *qh = &state;
        char options[] = "qhull";
        qh_zero(qh, stderr);
        if (qh_new_qhull(qh, 2, int(end - begin), begin->data(), False, options, nullptr, stderr)) {
            std::exit(1);
        }
        // Each edge's neighbour across from its first vertex shares its second.
        facetT* edge = qh->facet_list;
        for (int i = 0; i < qh->num_facets; i++) {
            const bool forwards = edge->toporient ^ qh_ORIENTclock;
            const auto* vertex = static_cast<vertexT*>(SETelem_(edge->vertices, forwards ? 0 : 1));
            ring.push_back({vertex->point[0], vertex->point[1]});
            edge = static_cast<facetT*>(SETelem_(edge->neighbors, forwards ? 0 : 1));
        }
        int unfreed, bytes;
        qh_freeqhull(qh, !qh_ALL);
        qh_memfreeshort(qh, &unfreed, &bytes);
    });
}
