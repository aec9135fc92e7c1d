package io.sunder.kernel;

/** Picks the back end, once. The system property {@code sunder.kernel=plain} forces the plain one. */
final class KernelChoice {
    static final Kernel CHOSEN = choose();

    private KernelChoice() {}

    private static Kernel choose() {
        Kernel kernel =
                "plain".equals(System.getProperty("sunder.kernel")) ? new PlainKernel("as asked") : vectorIfPossible();
        if (!(kernel instanceof PlainKernel) && Boolean.getBoolean("sunder.warmUp")) {
            WarmUp.of(kernel);
        }
        return kernel;
    }

    static Kernel vectorIfPossible() {
        String flags = System.getProperty("java.vm.info", "");
        if (flags.contains("interpreted") || flags.contains("emulated-client")) {
            // Without C2 every vector is an object, and 200 times slower.
            return new PlainKernel("the optimising compiler is off");
        }
        try {
            Class<?> api = Class.forName("jdk.incubator.vector.FloatVector");
            KernelChoice.class.getModule().addReads(api.getModule());
            // By name: it is compiled apart, since javac always warns of an incubating module.
            return Class.forName("io.sunder.kernel.VectorKernel")
                    .asSubclass(Kernel.class)
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (ClassNotFoundException e) {
            return new PlainKernel("start Java with --add-modules jdk.incubator.vector for several times the speed");
        } catch (ReflectiveOperationException | LinkageError e) {
            return new PlainKernel("the Vector API does not work here: " + (e.getCause() == null ? e : e.getCause()));
        }
    }
}
