package org.gemtrack.layer;

import java.io.Serializable;
import java.util.List;
import org.gemtrack.detector.Axes;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.Detector;
import org.gemtrack.event.Readout;
import org.gemtrack.fit.TrackFinder;
import org.gemtrack.hits.Hits;
import org.gemtrack.survey.Survey;
import org.gemtrack.trackfit.Probe;

/** Where a detector's layers are, which is needed to tell that a track missed one. Immutable. */
public final class LayerSurvey implements Serializable {
    private static final long serialVersionUID = 2;

    final Detector detector;
    final Probe.Rules rules;
    final double[] resolution;

    /**
     * Surveys the layers from a sample of events.
     *
     * @param finder what finds the tracks, with its resolution and fewest hits set
     * @param normal the layers' unit normal
     * @param window how far from a track a hit is sought, in resolutions
     */
    public LayerSurvey(List<Hits> sample, TrackFinder finder, double[] normal, double window) {
        Axes axes = Axes.of(normal);
        resolution = finder.resolutions(normal.length);
        rules = new Probe.Rules(finder.fewestHits(), finder.fewestLayers(), window);
        detector = new Survey(sample.stream().map(Readout::of).toList(), Description.blank(axes))
                .described(axes.errorsAcross(resolution));
    }

    /** Tells whether a hit can miss a track along an axis, which it cannot along the normal. */
    public boolean isAcross(int axis) {
        return detector.axes().isAcross(axis);
    }

    /** Returns a new probe, for one thread and one run. */
    public LayerProbe probe() {
        return new LayerProbe(this);
    }
}
