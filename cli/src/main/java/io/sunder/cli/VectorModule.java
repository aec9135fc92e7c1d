package io.sunder.cli;

import io.sunder.kernel.Kernel;
import java.util.concurrent.Semaphore;

/**
 * Makes the Vector API available without {@code --add-modules}, which prints a warning at every start. The jar's
 * manifest grants the access that this needs. It takes as long as reading the arguments, so it runs meanwhile.
 */
final class VectorModule extends Thread {
    private static final Semaphore IDLE = new Semaphore(1);

    private final boolean separating;

    private VectorModule(boolean separating) {
        super("sunder-vector-module");
        this.separating = separating;
        setDaemon(true);
    }

    /** @param separating whether the kernel will be needed at once, and is to warm up meanwhile too */
    static void startLoading(boolean separating) {
        if (!"plain".equals(System.getProperty("sunder.kernel"))) {
            IDLE.acquireUninterruptibly();
            new VectorModule(separating).start();
        }
    }

    /** Must return before the kernel picks its back end. */
    static void await() {
        IDLE.acquireUninterruptibly();
        IDLE.release();
    }

    @Override
    public void run() {
        try {
            Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, "jdk.incubator.vector");
        } catch (ReflectiveOperationException e) {
            // This Java lacks the module or the way in; the kernel's plain twin does the same work.
        } finally {
            IDLE.release();
        }
        if (separating) {
            Kernel unused = Kernel.get();
        }
    }
}
