/**
 * Shape-agnostic track finding. The exported packages are the API, which later releases keep. The module has the name
 * that Java derives from the jar's, so a program that required it by that name still does.
 */
module gemtrack.lib {
    requires static org.jspecify;
    requires java.desktop;
    requires hipparchus.core;
    requires hipparchus.geometry;
    requires hipparchus.optim;
    requires hipparchus.stat;

    exports org.gemtrack.fit;
    exports org.gemtrack.hits;
    exports org.gemtrack.mip;
    exports org.gemtrack.shape;
    exports org.gemtrack.sim;
    exports org.gemtrack.vertex;
}
