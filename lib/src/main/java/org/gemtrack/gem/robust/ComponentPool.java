package org.gemtrack.gem.robust;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.gemtrack.gem.Component;
import org.gemtrack.gem.Event;
import org.gemtrack.shape.Shape;

/** Lends out components, so that one event reuses those of the event before. */
final class ComponentPool {
    private final List<Shape> shapes;
    private final Event event;
    private final List<List<Component>> made = new ArrayList<>();
    private final int[] lent;

    ComponentPool(List<Shape> shapes, Event event) {
        this.shapes = shapes;
        this.event = event;
        shapes.forEach(shape -> made.add(new ArrayList<>()));
        lent = new int[shapes.size()];
    }

    int shapes() {
        return lent.length;
    }

    /** Returns an empty component of the given shape. The next call returns it again, unless it is kept. */
    Component borrow(int shape) {
        List<Component> components = made.get(shape);
        if (lent[shape] == components.size()) {
            components.add(new Component(shapes.get(shape), event));
        }
        Component component = components.get(lent[shape]);
        component.size = 0;
        component.live = false;
        component.revised = false;
        return component;
    }

    /** Keeps the component last borrowed for a shape until the event ends. */
    void keep(int shape) {
        lent[shape]++;
    }

    void reclaimAll() {
        Arrays.fill(lent, 0);
    }
}
