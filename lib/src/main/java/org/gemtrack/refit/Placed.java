package org.gemtrack.refit;

import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Frame;
import org.gemtrack.detector.LayerClusters;

/** An event's clusters, with their places in the aligned frame. */
public final class Placed {
    public final LayerClusters clusters;
    public final double[] us, vs, ws;

    public Placed(LayerClusters clusters, Detector detector) {
        this.clusters = clusters;
        us = new double[clusters.size()];
        vs = new double[us.length];
        ws = new double[us.length];
        for (int c = 0; c < us.length; c++) {
            Frame frame = detector.sensor(clusters.slot(c)).frame();
            us[c] = frame.u(clusters.x(c), clusters.y(c));
            vs[c] = frame.v(clusters.x(c), clusters.y(c));
            ws[c] = frame.w(clusters.x(c), clusters.y(c)) + clusters.lift(c);
        }
    }
}
