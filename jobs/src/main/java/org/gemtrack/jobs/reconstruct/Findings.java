package org.gemtrack.jobs.reconstruct;

import java.io.Serializable;
import org.gemtrack.calibration.Energies;
import org.gemtrack.fit.Result;
import org.gemtrack.hits.Hits;
import org.gemtrack.vertex.VertexFinder;
import org.gemtrack.vertex.Vertices;
import org.jspecify.annotations.Nullable;

/**
 * What was found among an event's hits.
 *
 * @param vertices null when vertex finding is off
 * @param shower null if it was not judged
 * @param energies null without constants
 */
public record Findings(
        Hits hits,
        Result result,
        @Nullable Vertices vertices,
        @Nullable Boolean shower,
        @Nullable Energies energies) implements Serializable {
    public static Findings of(Hits hits, Result result, @Nullable VertexFinder vertexFinder) {
        return new Findings(hits, result, vertexFinder == null ? null : vertexFinder.find(result), null, null);
    }

    boolean isShower() {
        return Boolean.TRUE.equals(shower);
    }
}
