"""A large cut in Zachary's karate club, with at most three members from each faction."""

import networkx as nx

from smsp_ref import CutFunction, PartitionMatroid, run

club = nx.karate_club_graph()
factions = nx.utils.groups(nx.get_node_attributes(club, "club")).values()
matroid = PartitionMatroid(club, [(members, 3) for members in factions])

print(run(club, CutFunction(club.edges(data="weight")), matroid, trials=1000, seed=1))
