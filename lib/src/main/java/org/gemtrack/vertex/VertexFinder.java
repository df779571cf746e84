package org.gemtrack.vertex;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Stream;
import org.gemtrack.fit.Result;
import org.gemtrack.fit.Track;

/** Finds where tracks end together. Tracks that merely cross make no vertex. Immutable. */
public final class VertexFinder implements Serializable {
    /** With a reach that follows the spacing of each track's hits, and kinks of up to 45°. */
    public static final VertexFinder DEFAULT = new VertexFinder(0, Math.PI / 4);

    private static final long serialVersionUID = 1;

    private final double reach;
    private final double sharpestKink;

    private VertexFinder(double reach, double sharpestKink) {
        this.reach = reach;
        this.sharpestKink = sharpestKink;
    }

    /** Sets how far from a track's end its vertex may be. Tracks that overlap there are allowed more. */
    public VertexFinder reach(double distance) {
        if (!(distance > 0 && Double.isFinite(distance))) {
            throw new IllegalArgumentException("the reach must be positive and finite");
        }
        return new VertexFinder(distance, sharpestKink);
    }

    /** Sets the deflection, in radians, up to which two tracks that meet alone are one particle. */
    public VertexFinder sharpestKink(double deflection) {
        if (!(deflection >= 0 && deflection <= Math.PI)) {
            throw new IllegalArgumentException("a deflection lies between none and half a turn");
        }
        return new VertexFinder(reach, deflection);
    }

    /** Joins ends pair by pair, the likeliest first, for as long as all that are joined meet in one place. */
    public Vertices find(Result result) {
        var fits = new LinkedHashMap<TrackEnd, VertexFit>();
        for (VertexFit pair : pairs(ends(result))) {
            List<TrackEnd> ends = pair.ends().stream()
                    .flatMap(end -> fits.containsKey(end) ? fits.get(end).ends().stream() : Stream.of(end))
                    .toList();
            if (ends.stream().map(end -> end.track).distinct().count() == ends.size()) {
                VertexFit.of(ends).ifPresent(fit -> ends.forEach(end -> fits.put(end, fit)));
            }
        }
        List<Vertex> vertices = fits.values().stream()
                .distinct()
                .map(fit -> fit.toVertex(sharpestKink))
                .sorted(Comparator.<Vertex>comparingInt(
                                vertex -> -vertex.tracks().size())
                        .thenComparing(Vertex::kind))
                .toList();
        return Vertices.of(vertices, result.tracks().size());
    }

    /** A shower has no degrees of freedom, and no ends to speak of. */
    private List<TrackEnd> ends(Result result) {
        var ends = new ArrayList<TrackEnd>();
        for (int t = 0; t < result.tracks().size(); t++) {
            Track track = result.tracks().get(t);
            if (track.ndf() > 0 && track.geometry().length() > 0) {
                ends.add(new TrackEnd(result, t, true, reach));
                ends.add(new TrackEnd(result, t, false, reach));
            }
        }
        return ends;
    }

    private static List<VertexFit> pairs(List<TrackEnd> ends) {
        var pairs = new ArrayList<VertexFit>();
        for (int a = 0; a < ends.size(); a++) {
            for (int b = 0; b < a; b++) {
                if (ends.get(a).isNear(ends.get(b))) {
                    VertexFit.of(List.of(ends.get(b), ends.get(a))).ifPresent(pairs::add);
                }
            }
        }
        pairs.sort(Comparator.comparingDouble(VertexFit::chi2));
        return pairs;
    }
}
