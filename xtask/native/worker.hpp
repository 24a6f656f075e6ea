// The worker's side of the protocol in xtask/src/peers/worker.rs, for peers written in C or C++.
#include <algorithm>
#include <array>
#include <chrono>
#include <cstdint>
#include <fstream>
#include <iostream>
#include <string>
#include <vector>

using Pair = std::array<double, 2>;

// `hull(begin, end, out)` appends the vertices of the points in [begin, end), made by `convert`.
template <class Convert, class Hull>
int serve(char** argv, Convert convert, Hull hull) {
    std::vector<decltype(convert(Pair{}))> points;
    std::ifstream input(argv[1], std::ios::binary);
    for (Pair pair; input.read(reinterpret_cast<char*>(&pair), sizeof pair);) {
        points.push_back(convert(pair));
    }
    const size_t call = std::stoul(argv[2]);
    std::cout << "ready" << std::endl;

    for (std::string request; std::getline(std::cin, request);) {
        std::ofstream output;
        if (request == "check") output.open(argv[3], std::ios::binary);
        const auto start = std::chrono::steady_clock::now();
        for (size_t first = 0; first < points.size(); first += call) {
            std::vector<Pair> ring;
            hull(points.data() + first, points.data() + std::min(points.size(), first + call), ring);
            if (request == "check") {
                const Pair count = {double(ring.size()), 0};
                output.write(reinterpret_cast<const char*>(&count), sizeof count);
                output.write(reinterpret_cast<const char*>(ring.data()), ring.size() * sizeof count);
            }
        }
        const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
        output.close();
        std::cout << seconds.count() << std::endl;
    }
    return 0;
}
