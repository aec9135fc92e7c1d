package io.sunder.kernel;

import java.util.Optional;

/** Picks the back end, once. The system property {@code sunder.kernel=plain} forces the plain one. */
final class KernelChoice {
    static final Kernel CHOSEN = choose();

    private KernelChoice() {}

    private static Kernel choose() {
        Kernel kernel = isPlainAsked() ? new PlainKernel("as asked") : vectorIfPossible();
        if (warms(kernel)) {
            WarmUp.of(kernel);
        }
        return kernel;
    }

    /** Made when it is first asked for. */
    static final class ChosenProducts {
        static final Products PRODUCTS = CHOSEN.products();

        static {
            if (warms(CHOSEN)) {
                WarmUp.of(PRODUCTS);
            }
        }

        private ChosenProducts() {}
    }

    private static boolean warms(Kernel kernel) {
        return !(kernel instanceof PlainKernel) && Boolean.getBoolean("sunder.warmUp");
    }

    private static boolean isPlainAsked() {
        return "plain".equals(System.getProperty("sunder.kernel"));
    }

    static boolean fellBack() {
        return CHOSEN instanceof PlainKernel && !isPlainAsked();
    }

    static Kernel vectorIfPossible() {
        try {
            Class<?> api = Class.forName("jdk.incubator.vector.FloatVector");
            Optional<String> obstacle = VectorSupport.obstacle();
            if (obstacle.isPresent()) {
                return new PlainKernel(obstacle.get());
            }
            KernelChoice.class.getModule().addReads(api.getModule());
            // By name: it is compiled apart, since javac always warns of an incubating module.
            return Class.forName("io.sunder.kernel.VectorKernel")
                    .asSubclass(Kernel.class)
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (ClassNotFoundException e) {
            return new PlainKernel(
                    "Java lacks the Vector API, or was started without --add-modules jdk.incubator.vector");
        } catch (ReflectiveOperationException | LinkageError e) {
            return new PlainKernel("the Vector API does not work here: " + (e.getCause() == null ? e : e.getCause()));
        }
    }
}
