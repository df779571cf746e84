package org.gemtrack.gem;

import java.util.ArrayList;
import java.util.List;

/** The tracks as they stood at each step of a search. It keeps none unless it is asked to. */
public final class Steps {
    /** A hit is shown on a track when it is likelier that track's than not. */
    private static final double MAJORITY = 0.5;

    public final List<List<Fitted>> kept = new ArrayList<>();

    /** How many to keep. */
    public int wanted;

    private final Event event;

    Steps(Event event) {
        this.event = event;
    }

    /** Measures copies of the live components, so that watching a search does not change it. */
    public void record(List<Component> components) {
        if (kept.size() >= wanted) {
            return;
        }
        var tracks = new ArrayList<Fitted>();
        for (Component component : components) {
            var copy = new Component(component.shape, event);
            for (int k = 0; component.live && k < component.size; k++) {
                if (component.weights[k] > MAJORITY) {
                    copy.add(component.hits[k], 1, 0);
                }
            }
            if (copy.fit()) {
                tracks.add(copy.measure(event));
            }
        }
        kept.add(tracks);
    }
}
