package io.sunder.cli;

import java.util.concurrent.Semaphore;

/**
 * Makes the Vector API available without {@code --add-modules}, which prints a warning at every start. The jar's
 * manifest grants the access that this needs. It takes as long as reading the arguments, so it runs meanwhile.
 */
final class VectorModule extends Thread {
    private static final Semaphore IDLE = new Semaphore(1);

    private VectorModule() {
        super("sunder-vector-module");
    }

    static void startLoading() {
        if (!"plain".equals(System.getProperty("sunder.kernel"))) {
            IDLE.acquireUninterruptibly();
            new VectorModule().start();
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
    }
}
