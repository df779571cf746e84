package org.gemtrack.detector;

import java.io.Serializable;
import java.util.stream.IntStream;
import org.gemtrack.stats.Vector2;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said of a layer, in the terms of {@link Face}, {@link Placement} and {@link Sensor}. The rest is
 * null.
 */
public record LayerOverrides(
        @Nullable Double depth,
        @Nullable Vector2 slopes,
        @Nullable Vector2 pitch,
        @Nullable Stagger stagger,
        @Nullable Vector2 low,
        @Nullable Vector2 high,
        @Nullable Vector2 pivot,
        @Nullable Boolean mirrored,
        @Nullable Integer quarterTurns,
        @Nullable Double turn,
        @Nullable Vector2 tilt,
        @Nullable Vector2 shift,
        @Nullable Double rise,
        @Nullable Vector2 resolution,
        @Nullable Double scattering)
        implements Serializable {
    public static final LayerOverrides NONE = only(null, null, null);

    /** Returns what can be said of all layers at once. */
    public static LayerOverrides only(
            @Nullable Vector2 pitch, @Nullable Vector2 resolution, @Nullable Double scattering) {
        return new LayerOverrides(
                null, null, pitch, null, null, null, null, null, null, null, null, null, null, resolution, scattering);
    }

    /** Returns what keeps a placement's pivot, and its tilt and rise if those are to be held too. */
    public static LayerOverrides holding(Placement at, boolean depth) {
        return new LayerOverrides(
                null,
                null,
                null,
                null,
                null,
                null,
                at.pivot(),
                null,
                null,
                null,
                depth ? at.tilt() : null,
                null,
                depth ? Double.valueOf(at.rise()) : null,
                null,
                null);
    }
    /** Returns the face, if nothing of it needs to be measured. */
    public @Nullable Face face() {
        return depth == null || low == null || high == null
                ? null
                : over(new Face(depth, Vector2.ZERO, Vector2.ZERO, low, high));
    }

    /** Returns a face that was measured, with what is known put in. */
    public Face over(Face seen) {
        return new Face(
                        or(depth, seen.depth()),
                        or(slopes, depth == null ? seen.slopes() : Vector2.ZERO),
                        or(pitch, seen.pitch()),
                        or(low, seen.low()),
                        or(high, seen.high()))
                .with(or(stagger, seen.stagger()));
    }

    /** Returns the placement that is nominal in all that is not known. */
    public Placement placement() {
        return new Placement(
                or(pivot, Vector2.ZERO),
                new Mounting(or(mirrored, false), or(quarterTurns, 0)),
                or(turn, 0.0),
                or(tilt, Vector2.ZERO),
                or(shift, Vector2.ZERO),
                or(rise, 0.0));
    }

    /** Tells whether one of the placement's parameters is known. */
    public boolean holds(int parameter) {
        return switch (parameter) {
            case Placement.SHIFT_U, Placement.SHIFT_V -> shift != null;
            case Placement.RISE -> rise != null;
            case Placement.TURN -> turn != null;
            default -> tilt != null;
        };
    }

    public boolean holdsAny() {
        return IntStream.range(0, Placement.PARAMETERS).anyMatch(this::holds);
    }

    public boolean allows(Mounting mounting) {
        return (mirrored == null || mirrored == mounting.mirrored())
                && (quarterTurns == null || Math.floorMod(quarterTurns, 4) == mounting.quarterTurns());
    }

    /** Returns this with the whole placement known. */
    public LayerOverrides fixed() {
        Placement at = placement();
        return new LayerOverrides(
                depth,
                slopes,
                pitch,
                stagger,
                low,
                high,
                at.pivot(),
                at.mounting().mirrored(),
                at.mounting().quarterTurns(),
                at.turn(),
                at.tilt(),
                at.shift(),
                at.rise(),
                resolution,
                scattering);
    }

    private static <T> T or(@Nullable T known, T otherwise) {
        return known == null ? otherwise : known;
    }
}
