package org.gemtrack.sim;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.gemtrack.hits.Hits;
import org.gemtrack.shape.Geometry;

/** An event in the making. */
final class Sketch {
    static final int NOISE = -1;

    @SuppressWarnings("ArrayRecordComponent")
    private record TrueHit(double[] place, int label, int layer, double energy) {}

    private final int dimension;
    private final List<TrueHit> hits = new ArrayList<>();
    private final List<TrueTrack> tracks = new ArrayList<>();

    Sketch(int dimension) {
        this.dimension = dimension;
    }

    /** Adds a particle, and returns the label for its hits. */
    int track(String shape, Geometry geometry) {
        tracks.add(new TrueTrack(shape, geometry));
        return tracks.size() - 1;
    }

    void hit(double[] place, int label, int layer, double energy) {
        hits.add(new TrueHit(place, label, layer, energy));
    }

    int size() {
        return hits.size();
    }

    /** Shuffles the hits, so that their order gives nothing away. */
    SimulatedEvent finish(RandomGenerator random, boolean layers, boolean energies) {
        for (int i = hits.size() - 1; i > 0; i--) {
            Collections.swap(hits, i, random.nextInt(i + 1));
        }
        var axes = new double[dimension][];
        Arrays.setAll(axes, axis -> reals(hit -> hit.place[axis]));
        Hits made = Hits.of(axes);
        made = layers ? made.withLayers(hits.stream().mapToInt(TrueHit::layer).toArray()) : made;
        made = energies ? made.withEnergies(reals(TrueHit::energy)) : made;
        return new SimulatedEvent(made, hits.stream().mapToInt(TrueHit::label).toArray(), tracks);
    }

    private double[] reals(ToDoubleFunction<TrueHit> column) {
        return hits.stream().mapToDouble(column).toArray();
    }
}
