package org.gemtrack.finding;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.gem.Gem;
import org.gemtrack.measurement.Measurements;
import org.gemtrack.trackfit.KalmanSmoother;
import org.gemtrack.trackfit.Prediction;
import org.gemtrack.trackfit.Trajectory;

/**
 * Settles which track has each contested cluster, by GEM. A trajectory is a shape like any other: its weighted fit is the
 * smoother, and its distance is the χ² to the track fitted without the cluster's layer. The field knows this as the
 * multi-track filter. Only tracks whose weights change are fitted again, so one that nothing contests costs one look.
 */
final class MultiTrackMixture implements Gem.Mixture {
    private static final int MOST_ITERATIONS = 8;

    /** Weights that differ by less than this are the same, and one that is as near to 0 or 1 is that. */
    private static final double TOLERANCE = 0.05;

    /** The strays that a layer is expected to have, beyond those that the event shows. */
    private static final double USUAL_STRAYS = 0.2;

    /** The prior that one kink is as hard as the search's tails allow. */
    private static final double HARD_KINK = 0.02;

    /** A track's usual errors count as so many degrees of freedom beside its own χ², in saying how well it points. */
    private static final double PRIOR_NDF = 2;

    private final Measurements event;
    private final TrackLikelihood likelihood;
    private final FindingRules rules;
    private final KalmanSmoother smoother;
    private final int[] tracking;

    /** By slot: how many times the variance of a usual residual the search's tails have. */
    private final double[] tails;

    private final List<Trajectory> tracks;

    /** Each track's, in the order of the clusters. */
    private final List<List<Claim>> claims = new ArrayList<>();

    /** By slot. */
    private final double[] strays;

    /** The number of tracks that hold a cluster: by slot, and by cluster. */
    private final int[] inSlot, holders;

    /** A cluster that may be a track's. The odds are against its being a stray, with the track having a hole there. */
    private static final class Claim {
        final int track, cluster, slot;
        final double odds;
        double weight;

        Claim(int track, int cluster, int slot, double odds) {
            this.track = track;
            this.cluster = cluster;
            this.slot = slot;
            this.odds = odds;
        }
    }

    MultiTrackMixture(
            Measurements event,
            List<Trajectory> tracks,
            FindingRules rules,
            TrackLikelihood likelihood,
            KalmanSmoother smoother,
            int[] tracking,
            double[] tails) {
        this.event = event;
        this.likelihood = likelihood;
        this.rules = rules;
        this.smoother = smoother;
        this.tracking = tracking;
        this.tails = tails;
        this.tracks = tracks;
        strays = new double[event.detector.size()];
        inSlot = new int[strays.length];
        holders = new int[event.clusters.inLayers()];
    }

    /** Leaves each track with at most one cluster in a layer, and none that another has. It may then be too short. */
    void settle() {
        maximise();
        if (tracks.stream().allMatch(this::isUncontested)) {
            return;
        }
        Gem.converge(this, MOST_ITERATIONS);
        award();
        regress();
    }

    @Override
    public void regress() {
        for (int t = 0; t < claims.size(); t++) {
            if (hasChanged(t)) {
                List<Claim> own = claims.get(t);
                int[] clusters = own.stream()
                        .filter(claim -> claim.weight > 0)
                        .mapToInt(claim -> claim.cluster)
                        .toArray();
                double[] shares = own.stream()
                        .mapToDouble(claim -> claim.weight)
                        .filter(weight -> weight > 0)
                        .toArray();
                if (clusters.length < 2) {
                    tracks.remove(t);
                    claims.remove(t--);
                } else {
                    tracks.set(
                            t,
                            smoother.fit(
                                    event,
                                    clusters,
                                    shares,
                                    tracks.get(t).chord().state()));
                }
            }
        }
    }

    private boolean hasChanged(int t) {
        Trajectory track = tracks.get(t);
        int k = 0;
        for (Claim claim : claims.get(t)) {
            if (claim.weight > 0) {
                if (k == track.size()
                        || track.clusters()[k] != claim.cluster
                        || Math.abs(track.share(k) - claim.weight) > TOLERANCE) {
                    return true;
                }
                k++;
            }
        }
        return k < track.size();
    }

    /** What the tracks leave of each layer's clusters is its noise. */
    @Override
    public void maximise() {
        Arrays.fill(strays, 0);
        Arrays.fill(inSlot, 0);
        Arrays.fill(holders, 0);
        for (Trajectory track : tracks) {
            for (int k = 0; k < track.size(); k++) {
                int slot = event.clusters.slot(track.clusters()[k]);
                strays[slot] -= track.share(k);
                inSlot[slot]++;
                holders[track.clusters()[k]]++;
            }
        }
        for (int slot : tracking) {
            strays[slot] = USUAL_STRAYS + Math.max(0, event.clusters.count(slot) + strays[slot]);
        }
    }

    /** A claim competes with a hole, with its track's other claims in the layer, and with other tracks' on its cluster. */
    @Override
    public void expect() {
        claims.clear();
        var onCluster = new double[event.clusters.inLayers()];
        for (int t = 0; t < tracks.size(); t++) {
            claims.add(claimsOf(t));
            for (Claim claim : claims.get(t)) {
                onCluster[claim.cluster] += claim.odds;
            }
        }
        var inLayer = new double[strays.length];
        for (List<Claim> own : claims) {
            Arrays.fill(inLayer, 0);
            for (Claim claim : own) {
                inLayer[claim.slot] += claim.odds;
            }
            for (Claim claim : own) {
                double weight = claim.odds / (1 + inLayer[claim.slot] + onCluster[claim.cluster] - claim.odds);
                claim.weight = weight < TOLERANCE ? 0 : weight > 1 - TOLERANCE ? 1 : weight;
            }
        }
    }

    private List<Claim> claimsOf(int t) {
        Trajectory track = tracks.get(t);
        LayerClusters clusters = event.clusters;
        var own = new ArrayList<Claim>(track.size());
        for (int slot : tracking) {
            Prediction expected = track.predictions()[slot];
            int held = track.clusterIn(clusters, slot);
            if (held >= 0 && isUncontested(track, held)) {
                own.add(new Claim(t, held, slot, 1 / (TOLERANCE * TOLERANCE)));
                continue;
            }
            // Errors are judged without this layer, or a stranger's cluster would excuse itself by making its track
            // soft.
            double ndf = track.ndf() - (held < 0 ? 0 : event.count(held)),
                    softer = Math.min(tails[slot], track.softness() * track.softness());
            double core =
                    Math.max(1 / Math.max(1, softer), (expected.chi2() + PRIOR_NDF) / (Math.max(0, ndf) + PRIOR_NDF));
            double tail = Math.max(core, tails[slot] / Math.max(1, softer));
            double reach = expected.reach(event.detector.sensor(slot), FindingRules.GATE * tail);
            for (int c = clusters.firstFrom(slot, expected.x() - reach);
                    c < clusters.end(slot) && clusters.x(c) <= expected.x() + reach;
                    c++) {
                double chi2 = expected.distance(event, c);
                if (chi2 < FindingRules.GATE * tail) {
                    double shape = gaussian(chi2, core, c) + HARD_KINK * gaussian(chi2, tail, c);
                    double peak = Math.exp(likelihood.ofHitAmongOneStray(slot) - ofHole(track, slot));
                    double odds = peak * shape / Math.sqrt(expected.dilution(event, c)) / strays[slot];
                    boolean spared = c == held && rules.spares(track, event.count(c), event.detector.axes());
                    own.add(new Claim(t, c, slot, spared ? Math.max(odds, 2 / TOLERANCE) : odds));
                }
            }
        }
        return own;
    }

    private boolean isUncontested(Trajectory track) {
        boolean all = track.size() == tracking.length;
        for (int k = 0; all && k < track.size(); k++) {
            all = isUncontested(track, track.clusters()[k]);
        }
        return all;
    }

    /** Most clusters fit well, have no neighbour, and are in a layer where no track lacks one. Their odds need not be worked out. */
    private boolean isUncontested(Trajectory track, int cluster) {
        LayerClusters all = event.clusters;
        int slot = all.slot(cluster);
        Prediction expected = track.predictions()[slot];
        double reach = expected.reach(event.detector.sensor(slot), FindingRules.GATE * tails[slot]);
        return holders[cluster] == 1
                && inSlot[slot] == tracks.size()
                && track.step() <= 0
                && track.chi2() - expected.chi2() < likelihood.ofHit(slot)
                && (cluster == all.start(slot) || all.x(cluster - 1) < expected.x() - reach)
                && (cluster + 1 == all.end(slot) || all.x(cluster + 1) > expected.x() + reach);
    }

    /** Returns the density of a cluster's residual if its variance is some times the fit's, over the fit's own at zero. */
    private double gaussian(double chi2, double widening, int cluster) {
        return Math.exp(-chi2 / widening / 2) / (event.count(cluster) == 2 ? widening : Math.sqrt(widening));
    }

    private double ofHole(Trajectory track, int slot) {
        int[] own = track.clusters();
        int first = event.clusters.slot(own[0]), last = event.clusters.slot(own[own.length - 1]);
        return likelihood.ofHole(
                slot,
                first == slot ? event.clusters.slot(own[1]) : first,
                last == slot ? event.clusters.slot(own[own.length - 2]) : last);
    }

    @Override
    public boolean isStable() {
        for (int t = 0; t < tracks.size(); t++) {
            if (hasChanged(t)) {
                return false;
            }
        }
        return true;
    }

    /** Gives each cluster that is in doubt to the best claim on it, unless it is likelier a stray. */
    private void award() {
        var doubtful = new ArrayList<Claim>();
        for (List<Claim> own : claims) {
            for (Claim claim : own) {
                if (claim.weight > 0 && claim.weight < 1) {
                    doubtful.add(claim);
                }
            }
        }
        doubtful.sort(Comparator.comparingDouble(claim -> -claim.weight));
        var awarded = new ArrayList<Claim>();
        for (Claim claim : doubtful) {
            boolean wins = claim.odds > 1
                    && awarded.stream()
                            .noneMatch(other -> other.cluster == claim.cluster
                                    || (other.track == claim.track && other.slot == claim.slot));
            claim.weight = wins ? 1 : 0;
            if (wins) {
                awarded.add(claim);
            }
        }
    }
}
