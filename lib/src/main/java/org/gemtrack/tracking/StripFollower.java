package org.gemtrack.tracking;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.cluster.PlacedClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Face;
import org.gemtrack.gem.Work;
import org.gemtrack.trackfit.Smoother;

/**
 * Finds tracks among strips, without pairing each x with each y. Two clusters of a view are a half of a line, and the view's other sensors say
 * whether that is worth keeping. A half from each view fixes a line, which stereo and pixel planes then confirm or not. Tracks that lack no sensor
 * are taken first, which leaves few clusters for the looser rounds. For one thread.
 */
final class StripFollower implements Follower {
    /** A seed's measurements are among the first and the last so many of their view that have a free cluster. */
    private static final int OUTER = 3;

    /** Rounds allow for up to so many missing sensors, one by one, and then a last round for any. */
    private static final int STRICT_ROUNDS = 2;

    private static final int MOST_SEEDS_KEPT = 4096;
    /** A sensor adds this to a line's rough χ² unless it has a cluster within so many roads, with which the line's own may have merged. */
    private static final double UNEXPLAINED = 4, MERGED = 1.5;

    /** Two measurements of a view, and the number of its sensors outside them that have free clusters. */
    private record Span(StripSeed.Row front, StripSeed.Row back, int skipped) {}

    /** Two clusters of a span, and the number of sensors that a line through them must lack. */
    private record Half(int front, int back, int missing) {}

    private final Work work = new Work();
    private final Detector detector;
    private final int[] tracking;
    private final int fewest;
    private final double mostWork;
    private final Polisher polisher;
    private final Smoother widened;
    private final List<List<StripSeed.Row>> views;
    private final Map<Long, StripSeed> seeds = new HashMap<>();

    /** Lines with their nearest clusters, and a rough χ². Only those that are still free in their turn are fitted. */
    private final PriorityQueue<Candidate> roads = new PriorityQueue<>(Candidate.BEST_FIRST);

    private final double[] values = new double[StripSeed.SIZE], spreads = new double[StripSeed.SIZE];
    private final int[] chosen = new int[StripSeed.SIZE], path, free;
    private boolean[] taken = {};

    StripFollower(Detector detector, double tails, int fewest, double mostWork) {
        this.detector = detector;
        this.fewest = fewest;
        this.mostWork = mostWork;
        tracking = detector.tracking();
        polisher = new Polisher(detector, tails);
        widened = new Smoother(detector, tails);
        views = StripSeed.views(detector);
        path = new int[detector.size()];
        free = new int[detector.size()];
    }

    @Override
    public Work work() {
        return work;
    }

    @Override
    public List<Candidate> find(PlacedClusters event) {
        taken = new boolean[event.clusters.inLayers()];
        Arrays.setAll(free, event.clusters::count);
        work.start(taken.length, mostWork);
        var tracks = new ArrayList<Candidate>();
        for (int round = 0, least = Integer.MAX_VALUE; least > fewest && lit() >= fewest && !work.isSpent(); round++) {
            least = round > STRICT_ROUNDS ? fewest : Math.max(fewest, Math.min(least - 1, lit()));
            int spare = lit() - least;
            List<Span> seconds = spans(views.get(1), spare);
            for (Span first : spans(views.get(0), spare)) {
                for (Span second : seconds) {
                    if (first.skipped + second.skipped <= spare) {
                        combine(event, first, second, spare - first.skipped - second.skipped);
                    }
                }
            }
            accept(event, least, tracks);
        }
        return tracks;
    }

    private int lit() {
        int lit = 0;
        for (int slot : tracking) {
            lit += free[slot] > 0 ? 1 : 0;
        }
        return lit;
    }

    private List<Span> spans(List<StripSeed.Row> view, int spare) {
        var lit = new ArrayList<StripSeed.Row>(view.size());
        for (StripSeed.Row row : view) {
            if (free[row.slot()] > 0) {
                lit.add(row);
            }
        }
        var spans = new ArrayList<Span>();
        for (int front = 0; front < OUTER; front++) {
            for (int back = 0; back < OUTER && front + back <= Math.min(spare, lit.size() - 2); back++) {
                StripSeed.Row one = lit.get(front), other = lit.get(lit.size() - 1 - back);
                if (detector.sensor(one.slot()).depth()
                        < detector.sensor(other.slot()).depth()) {
                    spans.add(new Span(one, other, front + back));
                }
            }
        }
        return spans;
    }

    /** Tries the lines through two spans that lack at most so many of the other sensors. */
    private void combine(PlacedClusters event, Span first, Span second, int spare) {
        if (seeds.size() > MOST_SEEDS_KEPT) {
            seeds.clear();
        }
        long key = ((first.front.slot() * 65_521L + first.back.slot()) * 65_521 + second.front.slot()) * 65_521
                + second.back.slot();
        StripSeed seed = seeds.computeIfAbsent(
                key,
                unused -> new StripSeed(
                        detector, widened, views, List.of(first.front, first.back, second.front, second.back)));
        List<Half> firsts = halves(event, seed, 0, spare),
                seconds = firsts.isEmpty() ? firsts : halves(event, seed, 2, spare);
        for (Half one : firsts) {
            for (int k = 0; k < seconds.size() && !work.isSpent(); k++) {
                Half other = seconds.get(k);
                if (one.missing + other.missing <= spare) {
                    choose(event, seed, 0, one.front, one.back);
                    choose(event, seed, 2, other.front, other.back);
                    confirm(event, seed, spare);
                }
            }
        }
    }

    /** Returns the free pairs for two of a seed's measurements that have clusters on their road, wherever they are in the other view. */
    private List<Half> halves(PlacedClusters event, StripSeed seed, int index, int spare) {
        LayerClusters clusters = event.clusters;
        for (int k = 0; k < StripSeed.SIZE; k++) {
            StripSeed.Row row = seed.rows.get(k);
            Face face = detector.sensor(row.slot()).face();
            double
                    low =
                            row.axis() == 0
                                    ? clusters.x(clusters.start(row.slot()))
                                    : face.low().v(),
                    high =
                            row.axis() == 0
                                    ? clusters.x(clusters.end(row.slot()) - 1)
                                    : face.high().v();
            values[k] = (low + high) / 2;
            spreads[k] = k / 2 == index / 2 ? 0 : (high - low) / 2;
        }
        var halves = new ArrayList<Half>();
        int[] parallel = seed.parallel(index / 2);
        int frontSlot = seed.rows.get(index).slot(),
                backSlot = seed.rows.get(index + 1).slot();
        for (int front = clusters.start(frontSlot); front < clusters.end(frontSlot) && !work.isSpent(); front++) {
            for (int back = clusters.start(backSlot); !taken[front] && back < clusters.end(backSlot); back++) {
                if (taken[back]) {
                    continue;
                }
                work.add(TrackFollower.STEP_WORK);
                choose(event, seed, index, front, back);
                double growth = seed.growth(values);
                int missing = 0;
                for (int k = 0; k < parallel.length && missing <= spare; k++) {
                    int slot = parallel[k];
                    missing += free[slot] > 0
                                    && nearest(
                                                    clusters,
                                                    slot,
                                                    seed.crossing(slot, values),
                                                    growth * seed.road(slot) + seed.slack(slot, spreads))
                                            < 0
                            ? 1
                            : 0;
                }
                if (missing <= spare) {
                    halves.add(new Half(front, back, missing));
                }
            }
        }
        return halves;
    }

    private void choose(PlacedClusters event, StripSeed seed, int index, int front, int back) {
        chosen[index] = front;
        chosen[index + 1] = back;
        for (int k = index; k <= index + 1; k++) {
            values[k] = seed.rows.get(k).axis() == 0 ? event.clusters.x(chosen[k]) : event.clusters.y(chosen[k]);
        }
    }

    /** Takes each sensor's nearest cluster on the road of the chosen line, and queues those if few enough lack one. */
    private void confirm(PlacedClusters event, StripSeed seed, int spare) {
        work.add(TrackFollower.STEP_WORK);
        int count = seed.distinct(chosen, path), missing = 0;
        double growth = seed.growth(values), chi2 = 0;
        for (int k = 0; count > 0 && k < seed.others.length; k++) {
            int slot = seed.others[k];
            double x = seed.crossing(slot, values), road = growth * seed.road(slot);
            int nearest = free[slot] == 0 ? -1 : nearest(event.clusters, slot, x, road);
            if (nearest >= 0) {
                path[count++] = nearest;
                chi2 += Math.pow((event.clusters.x(nearest) - x) / road * growth, 2);
            } else if (free[slot] > 0 && ++missing > spare) {
                return;
            } else if (event.clusters.firstFrom(slot, x - MERGED * road)
                    == event.clusters.firstFrom(slot, x + MERGED * road)) {
                chi2 += UNEXPLAINED;
            }
        }
        if (count >= fewest && event.freedom(path, count) >= detector.axes().across()) {
            roads.add(new Candidate(Arrays.copyOf(path, count), chi2));
        }
    }

    private int nearest(LayerClusters clusters, int slot, double x, double road) {
        int nearest = -1;
        for (int c = clusters.firstFrom(slot, x - road); c < clusters.end(slot) && clusters.x(c) <= x + road; c++) {
            nearest = !taken[c] && (nearest < 0 || Math.abs(clusters.x(c) - x) < Math.abs(clusters.x(nearest) - x))
                    ? c
                    : nearest;
        }
        return nearest;
    }

    /** Fits the best roads, and takes those that keep some length. One that has lost a cluster to another tries without it. */
    private void accept(PlacedClusters event, int least, List<Candidate> tracks) {
        while (!roads.isEmpty() && !work.isSpent()) {
            Candidate road = roads.remove();
            int lost = road.lost(taken);
            if (lost > 0) {
                if (road.size() - lost >= least) {
                    roads.add(new Candidate(
                            Arrays.stream(road.clusters())
                                    .filter(cluster -> !taken[cluster])
                                    .toArray(),
                            road.chi2()));
                }
                continue;
            }
            work.add((long) TrackFollower.POLISH_WORK * detector.size());
            Candidate track = polisher.polish(event, road.clusters(), road.size(), taken, least);
            if (track != null
                    && event.freedom(track.clusters(), track.size())
                            >= detector.axes().across()
                    && Polisher.isStraight(event, track)) {
                tracks.add(track);
                for (int cluster : track.clusters()) {
                    taken[cluster] = true;
                    free[event.clusters.slot(cluster)]--;
                }
            }
        }
        roads.clear();
    }
}
