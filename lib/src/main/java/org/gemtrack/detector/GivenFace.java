package org.gemtrack.detector;

import static java.util.Objects.requireNonNullElse;

import java.io.Serializable;
import org.gemtrack.geometry.Outline;
import org.gemtrack.geometry.Region;
import org.gemtrack.stats.Vector2;
import org.jspecify.annotations.Nullable;

/** What the user has said of a layer's {@link Face}. The rest is null.
 *
 * @param roi the only part that tracks are to test, along the input's axes
 */
public record GivenFace(
        @Nullable Double depth,
        @Nullable Vector2 slopes,
        @Nullable Vector2 pitch,
        @Nullable Stagger stagger,
        @Nullable Outline outline,
        @Nullable Region roi)
        implements Serializable {
    public static final GivenFace NONE = new GivenFace(null, null, null, null, null, null);

    /** Returns the face, if nothing of it needs to be measured. */
    public @Nullable Face complete() {
        return depth == null || outline == null ? null : over(new Face(depth, Vector2.ZERO, Vector2.ZERO, outline));
    }

    /** Returns a face that was measured, with what is known put in. */
    public Face over(Face seen) {
        return new Face(
                        requireNonNullElse(depth, seen.depth()),
                        requireNonNullElse(slopes, depth == null ? seen.slopes() : Vector2.ZERO),
                        requireNonNullElse(pitch, seen.pitch()),
                        requireNonNullElse(outline, seen.outline()))
                .with(requireNonNullElse(stagger, seen.stagger()));
    }
}
