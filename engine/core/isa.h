/* Choosing an instruction set (ISA) at run time.
 *
 * A file named *.simd.c is compiled once for each instruction set, with the macro ISA defined as the set's name. The
 * file defines ISA_NAME(kernel), its header declares ISA_DECLARE(Type, kernel), and callers use ISA_PICK(run->isa,
 * kernel). */
#ifndef ENGINE_CORE_ISA_H
#define ENGINE_CORE_ISA_H

typedef enum Isa {
    ISA_BASELINE,
    ISA_AVX2,
    ISA_AVX512,
} Isa;

/* Returns the best instruction set that the processor has and the environment variable WORLDWELL_ISA allows. */
Isa isa_choose(void);

#ifndef ISA
#define ISA baseline
#endif
#define ISA_JOIN(name, isa) name##_##isa
#define ISA_EXPAND(name, isa) ISA_JOIN(name, isa)
#define ISA_NAME(name) ISA_EXPAND(name, ISA)

#ifdef __x86_64__
#define ISA_DECLARE(Type, name) Type name##_baseline, name##_avx2, name##_avx512
#define ISA_PICK(isa, name) ((isa) == ISA_AVX512 ? name##_avx512 : (isa) == ISA_AVX2 ? name##_avx2 : name##_baseline)
#else
#define ISA_DECLARE(Type, name) Type name##_baseline
#define ISA_PICK(isa, name) ((void)(isa), name##_baseline)
#endif

#endif
