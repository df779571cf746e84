package org.gemtrack.align.coarse;

import java.util.List;
import java.util.function.IntFunction;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Face;
import org.gemtrack.detector.Frame;
import org.gemtrack.detector.Mounting;
import org.gemtrack.stats.Matrix2;
import org.gemtrack.stats.Vector2;
import org.jspecify.annotations.Nullable;

/**
 * A layer that is placed well enough to find tracks with wide errors. Its frame need not be a rigid one.
 *
 * @param width how far its clusters are from where their neighbours put them, along its own axes
 */
public record CoarsePlacement(Mounting mounting, Frame frame, Vector2 width) {
    static CoarsePlacement of(LayerCorrelation found, Face face) {
        Matrix2 m = found.matrix();
        Vector2 at = found.offset(), slopes = face.slopes();
        var frame = new Frame(at.u(), m.uu(), m.uv(), at.v(), m.vu(), m.vv(), face.depth(), slopes.u(), slopes.v());
        return new CoarsePlacement(found.mounting(), frame, found.scatter().widths());
    }

    /**
     * Places a layer by where tracks cross it. Returns null if its clusters do not follow them.
     *
     * @param crossings those of an event, as u and v in turn
     */
    public static @Nullable CoarsePlacement byTracks(
            Detector detector, int slot, List<LayerClusters> events, IntFunction<double[]> crossings) {
        var pairs = new ClusterPairs();
        for (int event = 0; event < events.size() && !pairs.isFull(); event++) {
            if (events.get(event).count(slot) > 0) {
                pairs.add(crossings.apply(event), events.get(event), slot);
            }
        }
        Face face = detector.sensor(slot).face();
        if (face.hasStrips()) {
            return StripPrealignment.byTracks(face, pairs);
        }
        LayerCorrelation found = LayerCorrelation.of(pairs, detector.axes(), face.pitch(), true);
        return found != null && found.isSure() ? of(found, face) : null;
    }
}
