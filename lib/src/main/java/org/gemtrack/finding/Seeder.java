package org.gemtrack.finding;

import java.util.ArrayList;
import java.util.List;
import org.gemtrack.measurement.Measurements;
import org.jspecify.annotations.Nullable;

/**
 * Finds seeds: the fewest measurements that fix a track. It starts from what is known of the beam, so that a first cluster
 * already says where in the next layer's sorted clusters to look. No layer is needed by every seed.
 */
final class Seeder {
    private final CombinatorialKalmanFilter filter;
    private final Measurements event;
    private final int measurements;

    /** By cluster: the last candidate that has it, or null. */
    private final @Nullable Branch[] latest;

    private final List<Branch> candidates = new ArrayList<>();

    private Seeder(Measurements event, CombinatorialKalmanFilter filter) {
        this.event = event;
        this.filter = filter;
        measurements = 2 * event.detector.axes().across();
        latest = new Branch[event.clusters.inLayers()];
    }

    /** Follows every seed that a branch without clusters allows, and returns the candidates for tracks. */
    static List<Branch> candidates(Measurements event, CombinatorialKalmanFilter filter, Branch start) {
        var seeder = new Seeder(event, filter);
        seeder.extend(start);
        return seeder.candidates;
    }

    private void extend(Branch branch) {
        if (branch.path().measurements >= measurements) {
            follow(branch);
        } else if (filter.goesOn(branch)) {
            var next = new ArrayList<Branch>();
            filter.split(event, branch, next);
            for (Branch each : next) {
                extend(each);
            }
        }
    }

    private void follow(Branch seed) {
        Branch candidate = isPartOfCandidate(seed) ? null : filter.follow(event, seed);
        if (candidate != null) {
            candidates.add(candidate);
            for (int cluster : candidate.clusters()) {
                latest[cluster] = candidate;
            }
        }
    }

    /** Any few clusters of a track would only lead back to it. */
    @SuppressWarnings("ReferenceEquality")
    private boolean isPartOfCandidate(Branch seed) {
        Branch first = latest[seed.clusters()[0]];
        for (int cluster : seed.clusters()) {
            if (first == null || latest[cluster] != first) {
                return false;
            }
        }
        return true;
    }
}
