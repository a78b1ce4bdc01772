<script setup lang="ts">
import { Store } from '@desk/contracts'
import { useDialog, useService, useView } from 'marquetry/vue'
import { reactive } from 'vue'
import { NewCustomerDialog } from './customer'

const dialog = useDialog(NewCustomerDialog)
const { customers } = useService(Store)
const fields = reactive({ name: '', town: '', email: '', terms: 30 })
const create = () => dialog.close(customers.add(fields).id)
// A new version would close the dialog, so it has to wait.
useView({ canUpdate: () => false })
</script>

<template>
  <form class="stack" @submit.prevent="create">
    <label>Name <input v-model.trim="fields.name" required pattern=".*\S.*" autocomplete="off"></label>
    <label>Town <input v-model.trim="fields.town" autocomplete="off"></label>
    <div class="buttons">
      <button type="button" @click="dialog.dismiss">Cancel</button>
      <button type="submit" class="primary">Create customer</button>
    </div>
  </form>
</template>
