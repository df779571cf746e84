package org.gemtrack.detector;

import java.io.Serializable;
import org.gemtrack.event.Key;

/** What the detector is like in the course of an input. Every step asks here for the detector of its event. */
public record Conditions(Detector first) implements Serializable {
    public Detector at(Key event) {
        return first;
    }
}
