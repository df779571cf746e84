package org.gemtrack.detector;

import static java.util.Objects.requireNonNullElse;

import java.io.Serializable;
import java.util.stream.IntStream;
import org.gemtrack.stats.Vector2;
import org.jspecify.annotations.Nullable;

/** What the user has said of a layer's {@link Placement}. The rest is null. */
public record GivenPlacement(
        @Nullable Vector2 pivot,
        @Nullable Boolean mirrored,
        @Nullable Integer quarterTurns,
        @Nullable Double turn,
        @Nullable Vector2 tilt,
        @Nullable Vector2 shift,
        @Nullable Double rise)
        implements Serializable {
    public static final GivenPlacement NONE = new GivenPlacement(null, null, null, null, null, null, null);

    /** Returns what holds all of a placement. */
    public static GivenPlacement of(Placement at) {
        return new GivenPlacement(
                at.pivot(),
                at.mounting().mirrored(),
                at.mounting().quarterTurns(),
                at.turn(),
                at.tilt(),
                at.shift(),
                at.rise());
    }

    /** Returns the placement that is nominal in all that is not known. */
    public Placement orNominal() {
        return new Placement(
                requireNonNullElse(pivot, Vector2.ZERO),
                new Mounting(requireNonNullElse(mirrored, false), requireNonNullElse(quarterTurns, 0)),
                requireNonNullElse(turn, 0.0),
                requireNonNullElse(tilt, Vector2.ZERO),
                requireNonNullElse(shift, Vector2.ZERO),
                requireNonNullElse(rise, 0.0));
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
}
