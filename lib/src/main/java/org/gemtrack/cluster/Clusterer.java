package org.gemtrack.cluster;

import java.util.Arrays;
import java.util.Comparator;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Electronics;
import org.gemtrack.detector.Face;
import org.gemtrack.detector.Sensor;
import org.gemtrack.event.Readout;
import org.gemtrack.geometry.Axes;
import org.gemtrack.hits.Hits;
import org.jspecify.annotations.Nullable;

/** Leaves out masked channels, and joins the pixels of a layer that touch, and gives each cluster its place. For one thread. */
public final class Clusterer {

    /** Up to this many, sorting by insertion is fastest. */
    private static final int FEW = 32;
    /** Hits that are so many time resolutions apart are two particles'. Edge pixels are far slower than the seed. */
    private static final double APART = 20;

    private final Detector detector;
    private final Axes axes;

    private final Adjacency[] adjacencies;

    private final Electronics[] electronics;
    private final boolean corrects, masksStrips;
    private double @Nullable [] times;

    // By hit.
    private int[] slots = {}, order = {};
    private double[] xs = {}, ys = {}, ws = {};

    // By cluster, as they are found.
    private int[] members = {}, firstMembers = {}, ranks = {}, spans = {};
    private double[] meanXs = {}, meanYs = {}, lifts = {}, shifts = {};
    private int clusters, repeats;

    public Clusterer(Detector detector) {
        this.detector = detector;
        axes = detector.axes();
        adjacencies = detector.sensors().stream().map(Adjacency::new).toArray(Adjacency[]::new);

        electronics = detector.sensors().stream().map(Sensor::electronics).toArray(Electronics[]::new);
        masksStrips = detector.sensors().stream()
                .anyMatch(sensor -> sensor.face().hasStrips()
                        && !(sensor.mask().placed().isEmpty()
                                && sensor.mask().dead().isEmpty()));
        corrects = detector.sensors().stream()
                .anyMatch(sensor -> !sensor.response().isPlain());
    }

    public LayerClusters cluster(Readout readout) {
        times = readout.times();
        int[] firstHits = sortIntoSlots(readout);
        int layers = detector.size();
        var starts = new int[layers + 2];
        clusters = repeats = 0;
        for (int slot = 0; slot < layers; slot++) {
            sort(order, firstHits[slot], firstHits[slot + 1], xs, ys);
            join(readout.hits(), slot, firstHits[slot], firstHits[slot + 1]);
            starts[slot + 1] = clusters;
            sort(ranks, starts[slot], clusters, meanXs, meanYs);
        }
        starts[layers + 1] = clusters + firstHits[layers + 1] - firstHits[layers];
        LayerClusters all = collect(starts, firstHits[layers + 1]);
        if (masksStrips) {
            MaskedStrips.mend(detector, readout, all);
        }
        if (times != null) {
            all.times = timesOf(all, readout.hits(), times);
        }
        return all;
    }

    /** The strongest hit walks least. Without energies, it is the earliest. */
    private double[] timesOf(LayerClusters all, Hits hits, double[] ofHits) {
        var both = new double[2 * all.inLayers()];
        for (int c = 0; c < all.inLayers(); c++) {
            int best = all.hit(c, 0);
            for (int k = 1; k < all.pixels(c); k++) {
                int hit = all.hit(c, k),
                        order = hits.hasEnergies() ? Double.compare(hits.energy(hit), hits.energy(best)) : 0;
                best = order > 0 || (order == 0 && ofHits[hit] < ofHits[best]) ? hit : best;
            }
            both[2 * c + 1] = hits.hasEnergies() ? hits.energy(best) : Double.NaN;
            both[2 * c] = electronics[all.slot(c)].corrected(ofHits[best], both[2 * c + 1]);
        }
        return both;
    }

    /** Tells whether two hits that touch are too far apart in time to be one particle's. A weak one may be late by the whole walk. */
    private boolean areApart(Hits hits, int slot, int one, int other) {
        if (times == null || detector.timeWeight(slot) == 0) {
            return false;
        }
        double walk = hits.hasEnergies() && electronics[slot].walk() > 0
                ? electronics[slot].walk() / Math.min(hits.energy(one), hits.energy(other))
                : 0;
        return Math.abs(times[one] - times[other]) > APART * electronics[slot].timeResolution() + 2 * Math.abs(walk);
    }

    /** Puts the hits that are used in order of slot, with the strangers last, and returns where each slot's begin. */
    private int[] sortIntoSlots(Readout readout) {
        Hits hits = readout.hits();
        makeRoom(hits.size());
        int strangers = detector.size();
        var firsts = new int[strangers + 3];
        for (int hit = 0; hit < hits.size(); hit++) {
            int slot = detector.slot(readout, hit);
            if (slot < 0) {
                slots[hit] = detector.uses(readout, hit) ? strangers : -1;
            } else {
                xs[hit] = axes.u(hits, hit);
                ys[hit] = axes.v(hits, hit);
                ws[hit] = axes.w(hits, hit);
                boolean used = Double.isFinite(xs[hit] + ys[hit] + ws[hit])
                        && detector.sensor(slot).uses(readout.pad(hit), xs[hit], ys[hit]);
                slots[hit] = used ? slot : -1;
            }
            firsts[slots[hit] + 2] += slots[hit] < 0 ? 0 : 1;
        }
        for (int slot = 2; slot < firsts.length; slot++) {
            firsts[slot] += firsts[slot - 1];
        }
        for (int hit = 0; hit < hits.size(); hit++) {
            if (slots[hit] >= 0) {
                order[firsts[slots[hit] + 1]++] = hit;
            }
        }
        return firsts;
    }

    private void makeRoom(int hits) {
        if (slots.length <= hits) {
            int room = 2 * hits + 1;
            slots = new int[room];
            order = new int[room];
            members = new int[room];
            firstMembers = new int[room];
            ranks = new int[room];
            xs = new double[room];
            ys = new double[room];
            ws = new double[room];
            meanXs = new double[room];
            meanYs = new double[room];
            lifts = new double[room];
            spans = new int[room];
            shifts = new double[2 * room];
        }
    }

    /** Grows a cluster from each hit that has none yet. Members are places in the sorted order, and a hit in a cluster has its slot cleared. */
    private void join(Hits hits, int slot, int from, int to) {
        Sensor sensor = detector.sensor(slot);
        Adjacency adjacency = adjacencies[slot];
        int taken = from;
        for (int seed = from; seed < to; seed++) {
            repeats += seed > from
                            && xs[order[seed]] == xs[order[seed - 1]]
                            && ys[order[seed]] == ys[order[seed - 1]]
                            && (times == null || times[order[seed]] == times[order[seed - 1]])
                    ? 1
                    : 0;
            if (slots[order[seed]] < 0) {
                continue;
            }
            firstMembers[clusters] = taken;
            members[taken++] = seed;
            slots[order[seed]] = -1;
            for (int next = firstMembers[clusters]; sensor.hasPitch() && next < taken; next++) {
                double x = xs[order[members[next]]], y = ys[order[members[next]]];
                int k = members[next];
                while (k > seed && x - xs[order[k - 1]] <= adjacency.reach) {
                    k--;
                }
                for (; k < to && xs[order[k]] - x <= adjacency.reach; k++) {
                    if (slots[order[k]] >= 0
                            && adjacency.joins(x, y, xs[order[k]] - x, ys[order[k]] - y)
                            && !areApart(hits, slot, order[k], order[members[next]])) {
                        slots[order[k]] = -1;
                        members[taken++] = k;
                    }
                }
            }
            firstMembers[clusters + 1] = taken;
            average(hits, sensor.face(), hits.hasEnergies() && !detector.isBinary(slot), clusters);
            if (corrects) {
                correct(sensor, clusters);
            }
            clusters++;
        }
    }

    /** Weighs by energy only if every hit has one: a time over threshold can be zero, and that pixel still fired. */
    private void average(Hits hits, Face face, boolean analog, int cluster) {
        int from = firstMembers[cluster], to = firstMembers[cluster + 1], first = order[members[from]];
        ranks[cluster] = cluster;
        if (to - from == 1) {
            meanXs[cluster] = xs[first];
            meanYs[cluster] = ys[first];
            spans[cluster] = LayerClusters.spans(1, 1);
            lifts[cluster] = ws[first] - face.depth(xs[first], ys[first]);
            return;
        }
        boolean weighted = analog;
        for (int k = from; weighted && k < to; k++) {
            double energy = hits.energy(order[members[k]]);
            weighted = energy > 0 && energy < Double.POSITIVE_INFINITY;
        }
        double total = 0, x = 0, y = 0, lift = 0, right = xs[first], bottom = ys[first], top = bottom;
        for (int k = from; k < to; k++) {
            int hit = order[members[k]];
            double weight = weighted ? hits.energy(hit) : 1;
            total += weight;
            right = xs[hit] > right ? xs[hit] : right;
            bottom = ys[hit] < bottom ? ys[hit] : bottom;
            top = ys[hit] > top ? ys[hit] : top;
            x += weight * (xs[hit] - xs[first]);
            y += weight * (ys[hit] - ys[first]);
            lift += weight * (ws[hit] - face.depth(xs[hit], ys[hit]));
        }
        meanXs[cluster] = xs[first] + x / total;
        meanYs[cluster] = ys[first] + y / total;
        lifts[cluster] = lift / total;
        spans[cluster] = LayerClusters.spans(
                span(right - xs[first], face.pitch().u()),
                span(top - bottom, face.pitch().v()));
    }

    /** Half a pitch, as between staggered rows, counts as a whole one. */
    private static int span(double extent, double pitch) {
        return extent == 0 ? 1 : (int) (extent / pitch + 1.8);
    }

    private void correct(Sensor sensor, int cluster) {
        int first = order[members[firstMembers[cluster]]];
        for (int axis = 0; axis < (sensor.pitch().v() > 0 ? 2 : 1); axis++) {
            double[] means = axis == 0 ? meanXs : meanYs;
            double step = sensor.face().step(axis), centroid = (means[cluster] - (axis == 0 ? xs : ys)[first]) / step;
            shifts[2 * cluster + axis] =
                    step * sensor.response().along(axis).eta().shift(centroid);
            means[cluster] += shifts[2 * cluster + axis];
        }
    }

    private LayerClusters collect(int[] starts, int used) {
        var all = new LayerClusters(starts, clusters, used, repeats, corrects);
        int next = 0;
        for (int c = 0, slot = 0; c < clusters; c++) {
            while (starts[slot + 1] <= c) {
                slot++;
            }
            all.set(c, slot, meanXs[ranks[c]], meanYs[ranks[c]], lifts[ranks[c]], spans[ranks[c]]);
            if (corrects) {
                System.arraycopy(shifts, 2 * ranks[c], all.etaShifts, 2 * c, 2);
            }
            for (int k = firstMembers[ranks[c]]; k < firstMembers[ranks[c] + 1]; k++) {
                all.hits[next++] = order[members[k]];
            }
            all.firstHits[c + 1] = next;
        }
        for (int stranger = clusters; stranger < all.size(); stranger++) {
            all.hits[next] = order[next];
            all.firstHits[stranger + 1] = ++next;
        }
        return all;
    }

    /** Sorts a range of indices by x, and then by y. */
    private static void sort(int[] indices, int from, int to, double[] x, double[] y) {
        if (to - from > FEW) {
            int[] sorted = Arrays.stream(indices, from, to)
                    .boxed()
                    .sorted(Comparator.comparingDouble((Integer i) -> x[i]).thenComparingDouble(i -> y[i]))
                    .mapToInt(Integer::intValue)
                    .toArray();
            System.arraycopy(sorted, 0, indices, from, sorted.length);
            return;
        }
        for (int k = from + 1; k < to; k++) {
            int index = indices[k], place = k;
            for (; place > from; place--) {
                int before = indices[place - 1];
                if (x[before] < x[index] || (x[before] == x[index] && y[before] <= y[index])) {
                    break;
                }
                indices[place] = before;
            }
            indices[place] = index;
        }
    }
}
