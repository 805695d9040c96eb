//! What every build needs to take files from JavaScript, and to give back values and errors.

use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::InputFile;

/// The name tells the client that the input is at fault, and that this instance is still sound.
pub fn refusal(reason: impl ToString) -> JsValue {
    let error = js_sys::Error::new(&reason.to_string());
    error.set_name("Refusal");
    error.into()
}

pub fn to_js(value: &impl Serialize) -> Result<JsValue, JsValue> {
    Ok(value.serialize(&serde_wasm_bindgen::Serializer::new().serialize_maps_as_objects(true))?)
}

#[wasm_bindgen]
extern "C" {
    /// Not through serde, which would fetch the bytes from JavaScript one by one.
    pub type File;
    #[wasm_bindgen(method, getter)]
    pub fn name(this: &File) -> String;
    #[wasm_bindgen(method, getter)]
    pub fn bytes(this: &File) -> Vec<u8>;
}

pub fn input_file(file: &File) -> InputFile {
    InputFile::new(file.name(), file.bytes())
}
