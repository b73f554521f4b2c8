// For each graph on standard input ("n m", then m pairs), print OGDF's verdict and its CPU seconds.
#include <ogdf/basic/Graph.h>
#include <ogdf/upward/UpwardPlanarity.h>

#include <ctime>
#include <iostream>
#include <vector>

int main() {
    for (int n, m; std::cin >> n >> m;) {
        ogdf::Graph graph;
        std::vector<ogdf::node> nodes;
        while (n--) nodes.push_back(graph.newNode());
        for (int tail, head; m-- && std::cin >> tail >> head;) graph.newEdge(nodes[tail], nodes[head]);
        std::clock_t start = std::clock();
        bool holds = ogdf::UpwardPlanarity::isUpwardPlanar(graph);
        std::cout << holds << ' ' << double(std::clock() - start) / CLOCKS_PER_SEC << std::endl;
    }
}
