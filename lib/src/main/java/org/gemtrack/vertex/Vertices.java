package org.gemtrack.vertex;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The vertices of an event, and what they make of its tracks.
 *
 * @param all those with most tracks first
 * @param particles each track's particle, numbered from 0; the segments of a kink share one
 */
public record Vertices(List<Vertex> all, List<Integer> particles) implements Serializable {
    static Vertices of(List<Vertex> all, int tracks) {
        int[] first = IntStream.range(0, tracks).toArray();
        for (Vertex vertex : all) {
            if (vertex.kind() == Vertex.Kind.KINK) {
                int a = first[vertex.tracks().get(0)], b = first[vertex.tracks().get(1)];
                Arrays.setAll(first, track -> first[track] == Math.max(a, b) ? Math.min(a, b) : first[track]);
            }
        }
        var particles = new ArrayList<Integer>();
        for (int track = 0, count = 0; track < tracks; track++) {
            particles.add(first[track] == track ? count++ : particles.get(first[track]));
        }
        return new Vertices(all, List.copyOf(particles));
    }

    public int particleCount() {
        return (int) particles.stream().distinct().count();
    }

    /** Returns the interaction that every particle comes from, if there is one. */
    public Optional<Vertex> primary() {
        int count = particleCount();
        return all.stream()
                .filter(vertex -> vertex.kind() == Vertex.Kind.INTERACTION
                        && vertex.tracks().stream()
                                        .map(particles::get)
                                        .distinct()
                                        .count()
                                == count)
                .findFirst();
    }

    public Topology topology() {
        return switch (particleCount()) {
            case 0 -> Topology.NONE;
            case 1 -> Topology.SINGLE;
            case 2 -> primary().isPresent() ? Topology.PAIR : Topology.MULTIPLE;
            case 3 -> primary().isPresent() ? Topology.TRIPLET : Topology.MULTIPLE;
            default -> Topology.MULTIPLE;
        };
    }
}
