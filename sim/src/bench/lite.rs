//! An AXI4-Lite master. Its address, data and response channels run apart, with several writes
//! under way.

use std::collections::VecDeque;

use pusch_rtl::host::Write;

use super::Fault;
use super::stalls::{Channel, Stalls};
use crate::engine::{Inputs, Outputs};

const OKAY: u8 = 0;
const SLVERR: u8 = 2;

#[derive(Clone, Copy)]
struct Transaction {
    write: Write,
    strobes: u8,
    response: u8,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Read {
    #[default]
    Idle,
    Address(u32),
    Data,
    Done(Option<u32>),
}

#[derive(Default)]
pub(super) struct LiteMaster {
    /// The writes that have no response yet.
    writes: VecDeque<Transaction>,
    /// How many of them have had their address taken, and how many their data.
    addresses_taken: usize,
    data_taken: usize,
    read: Read,
    /// The valids of the write address, write data and read address that were not taken.
    held: [bool; 3],
    stalled_response: Option<u8>,
    stalled_data: Option<(u32, u8)>,
}

impl LiteMaster {
    pub fn write(&mut self, write: Write, strobes: u8, accepted: bool) {
        let response = if accepted { OKAY } else { SLVERR };
        self.writes.push_back(Transaction {
            write,
            strobes,
            response,
        });
    }

    pub fn is_writing(&self) -> bool {
        !self.writes.is_empty()
    }

    pub fn read(&mut self, address: u32) {
        self.read = Read::Address(address);
    }

    /// The answer to the latest read, once it has come: `None` inside for SLVERR.
    pub fn read_result(&self) -> Option<Option<u32>> {
        match self.read {
            Read::Done(result) => Some(result),
            _ => None,
        }
    }

    /// Sets the master's signals for the coming clock.
    pub fn drive(&self, inputs: &mut Inputs, stalls: &Stalls) {
        let [address_held, data_held, read_held] = self.held;
        let mut noise = [0; 3];
        stalls.scramble(&mut noise);

        let address = self.writes.get(self.addresses_taken);
        let address = address.filter(|_| address_held || stalls.go(Channel::WriteAddress));
        inputs.s_axil_awvalid = address.is_some();
        inputs.s_axil_awaddr = address.map_or(noise[0] >> 8, |next| next.write.address);

        let data = self.writes.get(self.data_taken);
        let data = data.filter(|_| data_held || stalls.go(Channel::WriteData));
        inputs.s_axil_wvalid = data.is_some();
        (inputs.s_axil_wdata, inputs.s_axil_wstrb) = data
            .map_or((noise[1], noise[2] as u8 & 0xf), |next| {
                (next.write.word, next.strobes)
            });
        inputs.s_axil_bready = stalls.go(Channel::WriteResponse);

        (inputs.s_axil_arvalid, inputs.s_axil_araddr) = match self.read {
            Read::Address(address) if read_held || stalls.go(Channel::Read) => (true, address),
            _ => (false, noise[2] >> 8),
        };
        inputs.s_axil_rready = stalls.go(Channel::Read);
    }

    /// Looks at one clock, and returns whether it completes a transaction.
    pub fn watch(&mut self, inputs: &Inputs, outputs: &Outputs) -> Result<bool, Fault> {
        let done = self.watch_response(inputs, outputs)? | self.watch_data(inputs, outputs)?;
        self.addresses_taken += usize::from(inputs.s_axil_awvalid && outputs.s_axil_awready);
        self.data_taken += usize::from(inputs.s_axil_wvalid && outputs.s_axil_wready);
        if inputs.s_axil_arvalid && outputs.s_axil_arready {
            self.read = Read::Data;
        }
        self.held = [
            inputs.s_axil_awvalid && !outputs.s_axil_awready,
            inputs.s_axil_wvalid && !outputs.s_axil_wready,
            inputs.s_axil_arvalid && !outputs.s_axil_arready,
        ];
        Ok(done)
    }

    fn watch_response(&mut self, inputs: &Inputs, outputs: &Outputs) -> Result<bool, Fault> {
        let offered = outputs.s_axil_bvalid.then_some(outputs.s_axil_bresp);
        let taken = hold(&mut self.stalled_response, offered, inputs.s_axil_bready)?;
        if offered.is_some() && self.addresses_taken.min(self.data_taken) == 0 {
            return Err(Fault(
                "a write response came before its address and data".into(),
            ));
        }
        let Some((response, oldest)) = taken.and_then(|r| Some((r, self.writes.pop_front()?)))
        else {
            return Ok(false);
        };
        self.addresses_taken -= 1;
        self.data_taken -= 1;
        if response != oldest.response {
            let (address, due) = (oldest.write.address, oldest.response);
            return Err(Fault(format!(
                "the write to {address:#x} got response {response}, not {due}"
            )));
        }
        Ok(true)
    }

    fn watch_data(&mut self, inputs: &Inputs, outputs: &Outputs) -> Result<bool, Fault> {
        let offered =
            (outputs.s_axil_rvalid).then_some((outputs.s_axil_rdata, outputs.s_axil_rresp));
        if offered.is_some() && self.read != Read::Data {
            return Err(Fault("read data came before its address".into()));
        }
        self.read = match hold(&mut self.stalled_data, offered, inputs.s_axil_rready)? {
            None => return Ok(false),
            Some((word, OKAY)) => Read::Done(Some(word)),
            Some((_, SLVERR)) => Read::Done(None),
            Some((_, other)) => return Err(Fault(format!("a read got response {other}"))),
        };
        Ok(true)
    }
}

/// Checks that a stalled response stays, and returns one that is taken.
fn hold<T: Copy + PartialEq>(
    stalled: &mut Option<T>,
    offered: Option<T>,
    ready: bool,
) -> Result<Option<T>, Fault> {
    if stalled.is_some() && *stalled != offered {
        return Err(Fault(
            "a stalled AXI4-Lite response did not stay as it was".into(),
        ));
    }
    *stalled = offered.filter(|_| !ready);
    Ok(offered.filter(|_| ready))
}
