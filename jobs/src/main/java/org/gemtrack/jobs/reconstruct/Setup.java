package org.gemtrack.jobs.reconstruct;

import java.io.Serializable;
import org.gemtrack.detector.Detector;
import org.gemtrack.refit.Tracker;
import org.gemtrack.refit.Tracking;

/**
 * A detector, and how tracks are made in it.
 *
 * @param described false if the settings say nothing of it, so that it serves only to probe the finder's tracks
 */
public record Setup(Detector detector, Tracking tracking, boolean described) implements Serializable {
    public Tracker tracker() {
        return new Tracker(detector, tracking);
    }
}
