// The C interface to the verilated core. mod.rs declares the same functions.

#include <cerrno>
#include <cstdint>
#include <cstring>

#include "Vpusch_core.h"
#include "verilated_vcd_c.h"

// These two mirror the structs of ports.rs, field for field.
struct Inputs {
    bool rst;
    uint32_t s_axil_awaddr;
    uint8_t s_axil_awprot;
    bool s_axil_awvalid;
    uint32_t s_axil_wdata;
    uint8_t s_axil_wstrb;
    bool s_axil_wvalid;
    bool s_axil_bready;
    uint32_t s_axil_araddr;
    uint8_t s_axil_arprot;
    bool s_axil_arvalid;
    bool s_axil_rready;
    uint32_t s_axis_grant_tdata[6];
    bool s_axis_grant_tvalid;
    bool m_axis_occasion_tready;
    uint32_t s_axis_command_tdata[2];
    bool s_axis_command_tvalid;
    bool m_axis_slot_tready;
};

struct Outputs {
    bool s_axil_awready;
    bool s_axil_wready;
    uint8_t s_axil_bresp;
    bool s_axil_bvalid;
    bool s_axil_arready;
    uint32_t s_axil_rdata;
    uint8_t s_axil_rresp;
    bool s_axil_rvalid;
    bool s_axis_grant_tready;
    uint32_t m_axis_occasion_tdata[10];
    bool m_axis_occasion_tlast;
    bool m_axis_occasion_tvalid;
    bool s_axis_command_tready;
    uint32_t m_axis_slot_tdata[10];
    bool m_axis_slot_tlast;
    bool m_axis_slot_tvalid;
};

namespace {

constexpr int RANDOM_RESET = 2;
constexpr int EVERY_LEVEL = 99;
constexpr uint32_t ADDRESS_MASK = 0xffffff;

template <typename To, typename From>
void copy_words(To& to, const From& from) {
    static_assert(sizeof to == sizeof from, "a record's width differs from its port's");
    std::memcpy(&to, &from, sizeof to);
}

struct Context : VerilatedContext {
    Context(int seed, bool traced) {
        threads(1);
        randReset(RANDOM_RESET);
        randSeed(seed);
        traceEverOn(traced);
    }
};

// Keeps the first error, on which Verilator would abort the process.
struct WaveformFile : VerilatedVcdFile {
    int error = 0;

    ssize_t write(const char* bytes, ssize_t length) override {
        if (error) return length;
        const ssize_t written = VerilatedVcdFile::write(bytes, length);
        if (written < 0 && errno != EAGAIN && errno != EINTR) error = errno;
        return error ? length : written;
    }
};

// Verilator takes it on trust that an input has no bit set above its width.
void drive(Vpusch_core& core, const Inputs& in) {
    core.rst = in.rst;
    core.s_axil_awaddr = in.s_axil_awaddr & ADDRESS_MASK;
    core.s_axil_awprot = in.s_axil_awprot & 0x7;
    core.s_axil_awvalid = in.s_axil_awvalid;
    core.s_axil_wdata = in.s_axil_wdata;
    core.s_axil_wstrb = in.s_axil_wstrb & 0xf;
    core.s_axil_wvalid = in.s_axil_wvalid;
    core.s_axil_bready = in.s_axil_bready;
    core.s_axil_araddr = in.s_axil_araddr & ADDRESS_MASK;
    core.s_axil_arprot = in.s_axil_arprot & 0x7;
    core.s_axil_arvalid = in.s_axil_arvalid;
    core.s_axil_rready = in.s_axil_rready;
    copy_words(core.s_axis_grant_tdata, in.s_axis_grant_tdata);
    core.s_axis_grant_tvalid = in.s_axis_grant_tvalid;
    core.m_axis_occasion_tready = in.m_axis_occasion_tready;
    core.s_axis_command_tdata =
        uint64_t{in.s_axis_command_tdata[1]} << 32 | in.s_axis_command_tdata[0];
    core.s_axis_command_tvalid = in.s_axis_command_tvalid;
    core.m_axis_slot_tready = in.m_axis_slot_tready;
}

void sample(const Vpusch_core& core, Outputs& out) {
    out.s_axil_awready = core.s_axil_awready;
    out.s_axil_wready = core.s_axil_wready;
    out.s_axil_bresp = core.s_axil_bresp;
    out.s_axil_bvalid = core.s_axil_bvalid;
    out.s_axil_arready = core.s_axil_arready;
    out.s_axil_rdata = core.s_axil_rdata;
    out.s_axil_rresp = core.s_axil_rresp;
    out.s_axil_rvalid = core.s_axil_rvalid;
    out.s_axis_grant_tready = core.s_axis_grant_tready;
    copy_words(out.m_axis_occasion_tdata, core.m_axis_occasion_tdata);
    out.m_axis_occasion_tlast = core.m_axis_occasion_tlast;
    out.m_axis_occasion_tvalid = core.m_axis_occasion_tvalid;
    out.s_axis_command_tready = core.s_axis_command_tready;
    copy_words(out.m_axis_slot_tdata, core.m_axis_slot_tdata);
    out.m_axis_slot_tlast = core.m_axis_slot_tlast;
    out.m_axis_slot_tvalid = core.m_axis_slot_tvalid;
}

}  // namespace

struct Model {
    Context context;
    Vpusch_core core;
    WaveformFile file;

    Model(int seed, bool traced) : context{seed, traced}, core{&context, "top"} {}
};

extern "C" {

Model* pusch_model_new(int seed, bool traced) { return new Model{seed, traced}; }

void pusch_model_delete(Model* model) {
    Verilated::threadContextp(&model->context);
    model->core.final();
    delete model;
    // The runtime would otherwise keep a pointer to the context that has just gone.
    Verilated::threadContextp(Verilated::defaultContextp());
}

VerilatedVcdC* pusch_model_trace(Model* model) {
    auto* vcd = new VerilatedVcdC{&model->file};
    model->core.trace(vcd, EVERY_LEVEL);
    return vcd;
}

int pusch_model_trace_error(const Model* model) { return model->file.error; }

void pusch_model_fall(Model* model, const Inputs* inputs) {
    drive(model->core, *inputs);
    model->core.clk = 0;
    model->core.eval();
}

void pusch_model_rise(Model* model, Outputs* outputs) {
    model->core.clk = 1;
    model->core.eval();
    sample(model->core, *outputs);
}

}  // extern "C"
