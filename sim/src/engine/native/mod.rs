//! The blocks' Rust description, run by rust-hdl's simulator without its threads.

mod waveform;

use pusch_rtl::Core;
use pusch_rtl::hdl::Record;
use pusch_rtl::layout::{CommandRecord, Operation};
use rust_hdl_core::prelude::{Bits, Block};

use super::{Engine, EngineError, EngineOptions, Inputs, Outputs};
use waveform::Waveform;

/// A value crosses one block boundary in each pass, so sound logic settles in far fewer.
const MOST_PASSES: usize = 200;

pub(super) struct Native {
    core: Box<Core>,
    /// What the ports were last driven with.
    inputs: Option<Inputs>,
    outputs: Outputs,
    waveform: Option<Waveform>,
    clocks: u64,
    /// The first clock whose logic did not settle.
    unsettled: Option<u64>,
}

impl Native {
    pub fn start(options: &EngineOptions) -> Result<Self, EngineError> {
        options.parameters.validate()?;
        let core = Box::new(Core::new(&options.parameters));
        let waveform = options
            .vcd
            .as_deref()
            .map(|path| Waveform::create(path, &*core));
        Ok(Self {
            waveform: waveform.transpose()?,
            core,
            inputs: None,
            outputs: Outputs::default(),
            clocks: 0,
            unsettled: None,
        })
    }

    /// Updates every block once.
    fn pass(&mut self) {
        self.core.update_all();
        if let Some(waveform) = &mut self.waveform {
            waveform.note_changes(&*self.core);
        }
    }

    fn settle(&mut self, level: bool) {
        self.core.clk.next = level.into();
        let settled = (0..MOST_PASSES).any(|_| {
            self.pass();
            !self.core.has_changed()
        });
        if !settled {
            self.unsettled.get_or_insert(self.clocks);
        }
        if let Some(waveform) = &mut self.waveform {
            waveform.dump(&*self.core);
        }
    }
}

impl Engine for Native {
    fn outputs(&self) -> &Outputs {
        &self.outputs
    }

    fn clock(&mut self, inputs: &Inputs) {
        let is_traced = self.waveform.is_some();
        if is_traced || self.inputs != Some(*inputs) {
            drive(&mut self.core, inputs);
            self.inputs = Some(*inputs);
            self.settle(false);
        }
        // An edge moves down one level in each pass. So a pulse one pass long reaches every
        // register, and its fall costs no passes of its own. Only a waveform needs it held.
        self.core.clk.next = true.into();
        self.pass();
        self.settle(is_traced);
        self.outputs = sample(&self.core);
        self.clocks += 1;
    }

    fn finish(&mut self) -> Result<(), EngineError> {
        self.waveform.take().map_or(Ok(()), Waveform::close)?;
        self.unsettled
            .map_or(Ok(()), |clock| Err(EngineError::Unsettled { clock }))
    }
}

/// The bits of a value that a port has wires for.
fn low_bits<const N: usize>(value: impl Into<u64>) -> Bits<N> {
    (value.into() & ((1 << N) - 1)).into()
}

/// A record would take an operation that is not listed for the last one. The gates take it for none.
fn command(words: [u32; 2]) -> CommandRecord {
    let mut command = CommandRecord::from_words(&words);
    if command.to_words() != words {
        command.operation = Operation::None;
    }
    command
}

fn drive(core: &mut Core, inputs: &Inputs) {
    core.rst.next = inputs.rst;
    core.s_axil_awaddr.next = low_bits(inputs.s_axil_awaddr);
    core.s_axil_awprot.next = low_bits(inputs.s_axil_awprot);
    core.s_axil_awvalid.next = inputs.s_axil_awvalid;
    core.s_axil_wdata.next = low_bits(inputs.s_axil_wdata);
    core.s_axil_wstrb.next = low_bits(inputs.s_axil_wstrb);
    core.s_axil_wvalid.next = inputs.s_axil_wvalid;
    core.s_axil_bready.next = inputs.s_axil_bready;
    core.s_axil_araddr.next = low_bits(inputs.s_axil_araddr);
    core.s_axil_arprot.next = low_bits(inputs.s_axil_arprot);
    core.s_axil_arvalid.next = inputs.s_axil_arvalid;
    core.s_axil_rready.next = inputs.s_axil_rready;
    core.s_axis_grant_tdata.next = Record::from_words(&inputs.s_axis_grant_tdata);
    core.s_axis_grant_tvalid.next = inputs.s_axis_grant_tvalid;
    core.m_axis_occasion_tready.next = inputs.m_axis_occasion_tready;
    core.s_axis_command_tdata.next = command(inputs.s_axis_command_tdata);
    core.s_axis_command_tvalid.next = inputs.s_axis_command_tvalid;
    core.m_axis_slot_tready.next = inputs.m_axis_slot_tready;
}

fn sample(core: &Core) -> Outputs {
    Outputs {
        s_axil_awready: core.s_axil_awready.val(),
        s_axil_wready: core.s_axil_wready.val(),
        s_axil_bresp: core.s_axil_bresp.val().to_u8(),
        s_axil_bvalid: core.s_axil_bvalid.val(),
        s_axil_arready: core.s_axil_arready.val(),
        s_axil_rdata: core.s_axil_rdata.val().to_u32(),
        s_axil_rresp: core.s_axil_rresp.val().to_u8(),
        s_axil_rvalid: core.s_axil_rvalid.val(),
        s_axis_grant_tready: core.s_axis_grant_tready.val(),
        m_axis_occasion_tdata: core.m_axis_occasion_tdata.val().to_words(),
        m_axis_occasion_tlast: core.m_axis_occasion_tlast.val(),
        m_axis_occasion_tvalid: core.m_axis_occasion_tvalid.val(),
        s_axis_command_tready: core.s_axis_command_tready.val(),
        m_axis_slot_tdata: core.m_axis_slot_tdata.val().to_words(),
        m_axis_slot_tlast: core.m_axis_slot_tlast.val(),
        m_axis_slot_tvalid: core.m_axis_slot_tvalid.val(),
    }
}
