package io.sunder.cli;

/**
 * Makes the Vector API available without {@code --add-modules}, which prints a warning at every start and keeps Java
 * from using its archived module graph. The jar's manifest grants the access that this needs.
 */
final class VectorModule {
    private VectorModule() {}

    /** Must run before the kernel picks its back end. Returns whether the module was loaded. */
    static boolean load() {
        if ("plain".equals(System.getProperty("sunder.kernel"))) {
            return false;
        }
        try {
            Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, "jdk.incubator.vector");
            return true;
        } catch (ReflectiveOperationException e) {
            // This Java lacks the module or the way in; the kernel's plain twin does the same work.
            return false;
        }
    }
}
