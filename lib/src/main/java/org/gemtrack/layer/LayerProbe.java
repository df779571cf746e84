package org.gemtrack.layer;

import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.gemtrack.fit.Track;
import org.gemtrack.hits.Hits;
import org.gemtrack.shape.Geometry;

/** Tests each layer with straight tracks that are fitted again without it. */
public final class LayerProbe {
    private final LayerSurvey survey;
    private final int dimension;
    private final LayerTally[] tallies;

    /** For each layer, then for any not surveyed, then for all: the sums of a regression of each axis on depth. */
    private final double[][] sums;

    private final double[] slope, offset, residual, nearest;

    // The event's hits by layer, as linked lists.
    private final int[] firstHit;
    private int[] nextHit = {};
    private int[] slots = {};

    LayerProbe(LayerSurvey survey) {
        this.survey = survey;
        dimension = survey.normal.length;
        tallies = new LayerTally[survey.layers.length];
        Arrays.setAll(tallies, slot -> new LayerTally(survey.resolution, survey.window));
        sums = new double[tallies.length + 2][3 + 2 * dimension];
        firstHit = new int[tallies.length + 1];
        slope = new double[dimension];
        offset = new double[dimension];
        residual = new double[dimension];
        nearest = new double[dimension];
    }

    /** Returns the tally of each layer that was surveyed. */
    public SortedMap<Integer, LayerTally> tallies() {
        var byLayer = new TreeMap<Integer, LayerTally>();
        for (int slot = 0; slot < tallies.length; slot++) {
            byLayer.put(survey.layers[slot], tallies[slot]);
        }
        return byLayer;
    }

    /** Probes every layer with an event's straight tracks. */
    public void add(Hits hits, List<Track> tracks) {
        index(hits);
        for (Track track : tracks) {
            Geometry line = track.geometry();
            int layers = sum(hits, track, line);
            for (int slot = 0; slot < tallies.length; slot++) {
                double own = sums[slot][0];
                if (track.size() - own >= survey.fewestHits
                        && layers - (own > 0 ? 1 : 0) >= survey.fewestLayers
                        && fitWithout(slot)) {
                    probe(hits, line, slot);
                }
            }
        }
    }

    private void index(Hits hits) {
        if (slots.length < hits.size()) {
            slots = new int[2 * hits.size()];
            nextHit = new int[slots.length];
        }
        Arrays.fill(firstHit, -1);
        for (int hit = 0; hit < hits.size(); hit++) {
            int slot = Arrays.binarySearch(survey.layers, hits.layer(hit));
            slots[hit] = slot < 0 ? tallies.length : slot;
            nextHit[hit] = firstHit[slots[hit]];
            firstHit[slots[hit]] = hit;
        }
    }

    /** Measures from the track's middle, and returns the number of layers that it has hits in. */
    private int sum(Hits hits, Track track, Geometry line) {
        for (double[] ofLayer : sums) {
            Arrays.fill(ofLayer, 0);
        }
        int layers = 0;
        for (int k = 0; k < track.size(); k++) {
            int hit = track.hit(k);
            layers += sums[slots[hit]][0] == 0 ? 1 : 0;
            double depth = depth(hits, hit, line);
            add(sums[slots[hit]], depth, hits, hit, line);
            add(sums[sums.length - 1], depth, hits, hit, line);
        }
        return layers;
    }

    private void add(double[] sum, double depth, Hits hits, int hit, Geometry line) {
        sum[0]++;
        sum[1] += depth;
        sum[2] += depth * depth;
        for (int a = 0; a < dimension; a++) {
            double value = hits.at(a, hit) - line.point(a);
            sum[3 + 2 * a] += value;
            sum[4 + 2 * a] += value * depth;
        }
    }

    private double depth(Hits hits, int hit, Geometry line) {
        double depth = 0;
        for (int a = 0; a < dimension; a++) {
            depth += survey.normal[a] * (hits.at(a, hit) - line.point(a));
        }
        return depth;
    }

    private boolean fitWithout(int slot) {
        double[] all = sums[sums.length - 1], own = sums[slot];
        double share = 1 / (all[0] - own[0]), mean = (all[1] - own[1]) * share;
        double leverage = all[2] - own[2] - mean * (all[1] - own[1]), inverse = 1 / leverage;
        for (int a = 0; a < dimension; a++) {
            double sum = all[3 + 2 * a] - own[3 + 2 * a];
            slope[a] = (all[4 + 2 * a] - own[4 + 2 * a] - mean * sum) * inverse;
            offset[a] = sum * share - slope[a] * mean;
        }
        return leverage > 1e-9 * all[2];
    }

    private void probe(Hits hits, Geometry line, int slot) {
        double least = survey.window * survey.window;
        boolean found = false;
        for (int hit = firstHit[slot]; hit >= 0; hit = nextHit[hit]) {
            double depth = depth(hits, hit, line), distance = 0;
            for (int a = 0; a < dimension; a++) {
                residual[a] = (hits.at(a, hit) - line.point(a) - offset[a] - slope[a] * depth) / survey.resolution[a];
                distance += residual[a] * residual[a];
            }
            if (distance < least * (1 - 1e-9)) {
                least = distance;
                found = true;
                System.arraycopy(residual, 0, nearest, 0, dimension);
            }
        }
        // Near an edge, residuals are one-sided too. A layer that is not flat has no edges to go by.
        boolean crosses = crosses(line, slot);
        if (found && (crosses || Double.isNaN(survey.depths[slot]))) {
            tallies[slot].addResidual(nearest);
        }
        tallies[slot].probes += crosses ? 1 : 0;
        tallies[slot].passes += crosses && found ? 1 : 0;
    }

    private boolean crosses(Geometry line, int slot) {
        double depth = survey.depths[slot];
        for (int a = 0; a < dimension; a++) {
            depth -= survey.normal[a] * line.point(a);
        }
        boolean inside = true;
        for (int a = 0; a < dimension; a++) {
            double at = line.point(a) + offset[a] + slope[a] * depth;
            inside &= at > survey.low[slot][a] && at < survey.high[slot][a];
        }
        return inside;
    }
}
