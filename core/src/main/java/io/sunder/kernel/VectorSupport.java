package io.sunder.kernel;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Whether this JVM turns vector code into vector instructions. Where it does not, every vector is an object and 200
 * times slower, and each fused multiply-add goes through BigDecimal, which is in effect a hang.
 */
final class VectorSupport {
    private VectorSupport() {}

    /** Returns why vector code would be slow here, if it would. */
    static Optional<String> obstacle() {
        try {
            HotSpotDiagnosticMXBean vm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
            return obstacle(new Flags(vm));
        } catch (LinkageError | IllegalArgumentException | SecurityException e) {
            return Optional.of("this Java is not HotSpot, or lacks the module jdk.management");
        }
    }

    /** Takes HotSpot's flags by name, with "" for one that it lacks. */
    static Optional<String> obstacle(UnaryOperator<String> flags) {
        boolean stopsEarly = flags.apply("TieredCompilation").equals("true")
                && !flags.apply("TieredStopAtLevel").equals("4");
        // Only builds with the optimising compiler have the first flag.
        if (flags.apply("MaxVectorSize").isEmpty()
                || flags.apply("UseCompiler").equals("false")
                || flags.apply("CompilationMode").equals("quick-only")
                || stopsEarly) {
            return Optional.of("HotSpot's optimising compiler is off or absent");
        }
        if (flags.apply("UseJVMCICompiler").equals("true")
                || flags.apply("EnableVectorSupport").equals("false")) {
            return Optional.of("this Java's compiler does not turn vectors into instructions");
        }
        if (!flags.apply("UseFMA").equals("true")) {
            return Optional.of(
                    "the processor offers no fused multiply-add; give a virtual machine its host's processor type");
        }
        return Optional.empty();
    }

    private record Flags(@Nullable HotSpotDiagnosticMXBean vm) implements UnaryOperator<String> {
        @Override
        public String apply(String name) {
            try {
                return vm == null ? "" : vm.getVMOption(name).getValue();
            } catch (IllegalArgumentException e) {
                return "";
            }
        }
    }
}
